package dev.steadygain.output.mqtt;

import java.io.FilterInputStream;
import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.Socket;
import java.net.SocketAddress;
import java.util.concurrent.CountDownLatch;
import javax.net.SocketFactory;

/**
 * An open connection, dressed as the socket that Paho would have made. This avoids two of Paho's
 * faults: it leaks a thread each time a server hangs up before the client has spoken, and it cannot
 * close a TLS socket on which a write is blocked.
 */
final class BrokerSocket extends Socket {
  private final Socket tcp;
  private final Socket stream;
  private final CountDownLatch spoken = new CountDownLatch(1);

  /** The stream is the TCP socket itself, or TLS on top of it. */
  BrokerSocket(Socket tcp, Socket stream) {
    this.tcp = tcp;
    this.stream = stream;
  }

  @Override
  public void connect(SocketAddress address, int timeout) {}

  /** Paho would wake each second, by an exception, only to see whether to stop. */
  @Override
  public synchronized void setSoTimeout(int timeout) {}

  @Override
  public InputStream getInputStream() throws IOException {
    return new FilterInputStream(stream.getInputStream()) {
      /** Paho asks this before it reads each packet. */
      @Override
      public int available() throws IOException {
        try {
          spoken.await();
        } catch (InterruptedException e) {
          throw new InterruptedIOException();
        }
        return super.available();
      }
    };
  }

  @Override
  public OutputStream getOutputStream() throws IOException {
    return new FilterOutputStream(stream.getOutputStream()) {
      @Override
      public void write(byte[] bytes, int start, int length) throws IOException {
        spoken.countDown();
        out.write(bytes, start, length);
      }
    };
  }

  @Override
  public synchronized void close() throws IOException {
    spoken.countDown();
    tcp.close();
  }

  /** Returns a factory that hands out this line. */
  SocketFactory factory() {
    return new SocketFactory() {
      @Override
      public Socket createSocket() {
        return BrokerSocket.this;
      }

      @Override
      public Socket createSocket(String host, int port) {
        return BrokerSocket.this;
      }

      @Override
      public Socket createSocket(InetAddress host, int port) {
        return BrokerSocket.this;
      }

      @Override
      public Socket createSocket(String host, int port, InetAddress local, int localPort) {
        return BrokerSocket.this;
      }

      @Override
      public Socket createSocket(InetAddress host, int port, InetAddress local, int localPort) {
        return BrokerSocket.this;
      }
    };
  }
}
