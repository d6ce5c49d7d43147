package dev.steadygain.hal;

/** Hardware that is missing, forbidden or broken. The message names the cause and the cure. */
public final class HardwareException extends RuntimeException {
  /** Creates the exception from a message that is fit to show to a user. */
  public HardwareException(String message) {
    super(message);
  }

  /** Creates the exception from a message for the user and the failure behind it. */
  public HardwareException(String message, Throwable cause) {
    super(message, cause);
  }
}
