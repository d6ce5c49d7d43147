package dev.steadygain.output;

import java.nio.charset.StandardCharsets;
import java.util.StringJoiner;

/** Knows a recording, in CSV or JSON Lines, by its first line. */
public final class RecordingHeader {
  /** The column that {@code --wall-clock} puts before {@code status}. */
  public static final String WALL_CLOCK = "wall_clock";

  /** No recording's first line is longer. */
  static final int MAX_BYTES = 32 << 10;

  private RecordingHeader() {}

  /** Returns the {@link #columnsOf(String)} of a file that starts with these bytes. */
  static String columnsOf(byte[] head) {
    int end = 0;
    while (end < head.length && head[end] != '\n') {
      end++;
    }
    return columnsOf(new String(head, 0, end, StandardCharsets.UTF_8));
  }

  /** Tells whether a line is the header of a recording in CSV. */
  public static boolean isRecording(String firstLine) {
    return firstLine.startsWith("time,")
        && (firstLine.endsWith("_sd,status")
            || firstLine.endsWith("_sd," + WALL_CLOCK + ",status"));
  }

  /**
   * Returns a text that is equal for recordings of the same format and columns, or "" if the line
   * starts no recording.
   */
  public static String columnsOf(String firstLine) {
    if (!firstLine.startsWith("{\"time\":")) {
      return isRecording(firstLine) ? firstLine : "";
    }
    // Neither names nor values hold a comma, and names hold no colon.
    StringJoiner keys = new StringJoiner(",");
    for (String member : firstLine.substring(1).split(",", -1)) {
      keys.add(member.substring(0, Math.max(0, member.indexOf(':'))).replace("\"", ""));
    }
    return isRecording(keys.toString()) ? "{" + keys + "}" : "";
  }
}
