package dev.steadygain.report;

/** What kind of news a notice brings. Each has a sign as well as a colour. */
public enum Tone {
  /** All is well. */
  GOOD("✓"),
  /** The result stands, with a caveat. */
  WARNING("!"),
  /** Something failed. */
  BAD("✕");

  private final String sign;

  Tone(String sign) {
    this.sign = sign;
  }

  String sign() {
    return sign;
  }
}
