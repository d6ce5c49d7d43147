package dev.steadygain.hal;

/** A setting that no hardware could satisfy. The message says what to write instead. */
public final class SettingsException extends RuntimeException {
  private final String key;

  /** Creates the exception for a key as users write it, such as {@code clock_hz}. */
  public SettingsException(String key, String message) {
    super(message);
    this.key = key;
  }

  /** Returns the key at fault, without its table's name. */
  public String key() {
    return key;
  }
}
