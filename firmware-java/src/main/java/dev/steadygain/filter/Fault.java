package dev.steadygain.filter;

/** What the filter found wrong with one channel's sample. Later releases may add to these. */
public enum Fault {
  /**
   * The sample was NaN, infinite or beyond 1e30. A sensor is predicted through; an input is held.
   */
  MISSING,
  /** Five or more samples in a row have been missing. */
  STALE,
  /** The sample fell outside the gate, and was not used. */
  REJECTED,
  /**
   * The filter started again, because outliers persisted or its arithmetic left the model's domain.
   */
  RESTARTED,
  /** The samples so far leave a state undetermined, so that its estimate means nothing yet. */
  WAITING,

  /** The channel's {@code valid} was false, so the sample was ignored. */
  INVALID,

  /** The very same reading has come for longer than the channel's {@code stuck}, and is ignored. */
  STUCK,

  /** The sample puts a state beyond its range, so the estimate is held at the range's end. */
  HELD;

  /** Returns this fault's bit in {@link Filter#faults}. */
  public int bit() {
    return 1 << ordinal();
  }
}
