package dev.steadygain.error;

/**
 * Input that cannot be used: a model, a gains file, a log or an option. The message names the cause
 * and the cure, and is fit to show to a user as it is.
 */
public final class InputException extends RuntimeException {
  /** Creates the exception from a message that names the cause and the cure. */
  public InputException(String message) {
    super(message);
  }

  /** Creates the exception from a message for the user and the failure behind it. */
  public InputException(String message, Throwable cause) {
    super(message, cause);
  }
}
