package dev.steadygain.output;

import dev.steadygain.model.Channel;
import dev.steadygain.model.Model;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;

/**
 * Writes and reads a status without allocating: {@code ok}, or words with spaces between, each as
 * {@code word:channel} where the model has several channels.
 */
public final class StatusText {
  private static final Status[] ALL = Status.values();

  /** By channel, then by status. */
  private final byte[][][] words;

  private final int room;

  public StatusText(Model model) {
    List<Channel> channels = model.channels();
    words = new byte[channels.size()][ALL.length][];
    int total = "ok".length();
    for (int channel = 0; channel < words.length; channel++) {
      String suffix = words.length == 1 ? "" : ":" + channels.get(channel).name();
      for (Status status : ALL) {
        String text = status == Status.RESUMED ? status.word() : status.word() + suffix;
        byte[] word = text.getBytes(StandardCharsets.UTF_8);
        words[channel][status.ordinal()] = word;
        total += word.length + 1;
      }
    }
    room = total;
  }

  /** Returns the most bytes that {@link #write} touches. */
  public int room() {
    return room;
  }

  /** Writes a row's status as UTF-8, and returns the place after it. */
  public int write(Row row, byte[] text, int start) {
    if (row.ok()) {
      text[start] = 'o';
      text[start + 1] = 'k';
      return start + 2;
    }
    int at = start;
    for (int channel = 0; channel < words.length; channel++) {
      for (Status status : ALL) {
        if (status.isIn(row.status(channel))) {
          byte[] word = words[channel][status.ordinal()];
          System.arraycopy(word, 0, text, at, word.length);
          at += word.length;
          text[at++] = ' ';
        }
      }
    }
    return at - 1;
  }

  /**
   * Sets each channel's entry to the faults of acquisition that a recorded status names. The
   * filter's own words, and any that are unknown, are passed over.
   */
  public void readAcquisition(byte[] text, int start, int end, int[] faults) {
    Arrays.fill(faults, 0);
    if (end - start <= "ok".length()) {
      return;
    }
    int wordStart = start;
    for (int at = start; at <= end; at++) {
      if (at == end || text[at] == ' ') {
        readWord(text, wordStart, at, faults);
        wordStart = at + 1;
      }
    }
  }

  private void readWord(byte[] text, int start, int end, int[] faults) {
    for (int channel = 0; channel < words.length; channel++) {
      for (Status status : ALL) {
        byte[] word = words[channel][status.ordinal()];
        if (status.isOfAcquisition() && Arrays.equals(word, 0, word.length, text, start, end)) {
          faults[channel] |= status.bit();
          return;
        }
      }
    }
  }
}
