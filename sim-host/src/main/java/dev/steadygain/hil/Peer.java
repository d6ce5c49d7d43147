package dev.steadygain.hil;

import java.io.InputStream;
import java.io.OutputStream;

/** Whatever is at the other end of the link. */
interface Peer extends AutoCloseable {
  InputStream output();

  OutputStream input();

  /** Returns sentences on how the peer ended and what it last complained of, or nothing. */
  String lastWords();

  /** Waits a little for a peer that should now end by itself. */
  void awaitEnd() throws InterruptedException;

  /** Ends the peer at once. */
  @Override
  void close();
}
