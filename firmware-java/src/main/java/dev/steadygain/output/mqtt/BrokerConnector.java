package dev.steadygain.output.mqtt;

import dev.steadygain.document.TextFile;
import dev.steadygain.error.InputException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.UnknownHostException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.Certificate;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLException;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.SSLSocket;
import javax.net.ssl.SSLSocketFactory;
import javax.net.ssl.TrustManagerFactory;
import org.jspecify.annotations.Nullable;

/** Opens lines to a broker. With TLS it checks the certificate, and the host's name in it. */
final class BrokerConnector {
  private static final int MAX_CA_BYTES = 1 << 20;

  private final Broker broker;
  private final @Nullable SSLSocketFactory tls;

  /** The authorities of a CA file replace the system's. */
  BrokerConnector(Broker broker, @Nullable Path caFile) {
    this.broker = broker;
    if (!broker.tls()) {
      tls = null;
    } else {
      tls = caFile == null ? (SSLSocketFactory) SSLSocketFactory.getDefault() : trusting(caFile);
    }
  }

  private static SSLSocketFactory trusting(Path caFile) {
    String pem = TextFile.normalise(TextFile.read(caFile, MAX_CA_BYTES));
    try {
      KeyStore store = KeyStore.getInstance(KeyStore.getDefaultType());
      store.load(null, null);
      for (Certificate certificate :
          CertificateFactory.getInstance("X.509")
              .generateCertificates(
                  new ByteArrayInputStream(pem.getBytes(StandardCharsets.UTF_8)))) {
        store.setCertificateEntry("ca" + store.size(), certificate);
      }
      if (store.size() == 0) {
        throw new CertificateException("none found");
      }
      TrustManagerFactory trust =
          TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
      trust.init(store);
      SSLContext context = SSLContext.getInstance("TLS");
      context.init(null, trust.getTrustManagers(), null);
      return context.getSocketFactory();
    } catch (GeneralSecurityException | IOException e) {
      throw new InputException(
          caFile
              + " holds no certificate. --mqtt-ca takes a PEM file, with the line -----BEGIN"
              + " CERTIFICATE-----.",
          e);
    }
  }

  /** Connects, or throws an exception whose message has the cause and the cure. */
  BrokerSocket dial(int timeoutMillis) throws IOException {
    Socket tcp = new Socket();
    try {
      tcp.setTcpNoDelay(true);
      tcp.setSoTimeout(timeoutMillis);
      tcp.connect(new InetSocketAddress(broker.host(), broker.port()), timeoutMillis);
      return new BrokerSocket(tcp, tls == null ? tcp : secure(tcp, tls));
    } catch (IOException e) {
      tcp.close();
      throw new IOException(explain(e), e);
    }
  }

  private Socket secure(Socket tcp, SSLSocketFactory factory) throws IOException {
    SSLSocket socket = (SSLSocket) factory.createSocket(tcp, broker.host(), broker.port(), true);
    SSLParameters parameters = socket.getSSLParameters();
    parameters.setEndpointIdentificationAlgorithm("HTTPS");
    socket.setSSLParameters(parameters);
    socket.startHandshake();
    return socket;
  }

  private static String explain(IOException e) {
    if (e instanceof UnknownHostException) {
      return "has a name that is not known: check it, and the network";
    }
    if (e.getCause() instanceof CertificateException) {
      Throwable root = e;
      while (root.getCause() != null) {
        root = root.getCause();
      }
      return "has a certificate that is not accepted ("
          + root.getMessage()
          + "): give its authority with --mqtt-ca, use the host name that is in it, and check"
          + " this board's date";
    }
    if (e instanceof SSLException) {
      return "did not agree on TLS (" + e.getMessage() + "): check that this is its TLS port";
    }
    return "cannot be reached (" + e.getMessage() + "): check that it runs, and its port";
  }
}
