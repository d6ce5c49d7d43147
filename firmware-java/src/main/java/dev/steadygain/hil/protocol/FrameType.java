package dev.steadygain.hil.protocol;

/** What a frame holds. On the wire it is the ordinal, so a change here needs a new version. */
public enum FrameType {
  /** To the device: a {@link StartCommand}. */
  START,
  /** To the device: a cue for each of the next ticks, laid out by {@link SampleSource}. */
  CUES,
  /** To the host: rows with rising ticks, laid out by {@link RowWords}. */
  ROWS,
  /** To the host: a {@link DeviceSummary}. Another run may follow. */
  SUMMARY,
  /** To the host: why the run cannot go on, in UTF-8. */
  FAILURE
}
