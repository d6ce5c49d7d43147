package dev.steadygain.hil.protocol;

import java.io.IOException;

/** The other end is dead, silent or garbled, or has refused. The message is fit for a user. */
public final class LinkException extends IOException {
  public LinkException(String message) {
    super(message);
  }
}
