package dev.steadygain.log.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.steadygain.error.InputException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Gathers the values of one row under their names, which a format spells out piece by piece. */
final class NamedFields {
  static final int MAX_NAME = 1024;

  /** The time that stands ahead of a line's own text. */
  static final byte[] LINE_TIME = "line time".getBytes(UTF_8);

  static final byte[] VALUE = "value".getBytes(UTF_8);

  private final byte[] name = new byte[MAX_NAME];
  private final ByteBuffer key = ByteBuffer.wrap(name);
  private final Map<ByteBuffer, Integer> columns = new HashMap<>();
  private final List<String> headings = new ArrayList<>();
  private final int[] starts = new int[Cells.MAX_COLUMNS];
  private final int[] ends = new int[Cells.MAX_COLUMNS];
  private byte[] values = new byte[1024];
  private int nameLength;
  private int used;
  private boolean learning = true;

  /** From now on, a name that has not been seen gets no column. */
  void stopLearning() {
    learning = false;
  }

  List<String> headings() {
    return headings;
  }

  int nameLength() {
    return nameLength;
  }

  /** Cuts the name back to a length that it had before. */
  void cutName(int length) {
    nameLength = length;
  }

  /** Lengthens the name, after a dot unless it is empty. */
  void descend(byte[] bytes, int from, int to) {
    if (nameLength > 0) {
      append('.');
    }
    for (int i = from; i < to; i++) {
      append(bytes[i]);
    }
  }

  /** Marks the name as that of a list's item, from 1: "accel", "accel 2", "accel 3". */
  void number(int place) {
    if (place > 1 || nameLength == 0) {
      append(' ');
      appendDigits(place);
    }
  }

  /** Keeps a value under the name as it stands. */
  void put(byte[] bytes, int from, int to) {
    Integer column = columns.get(key.limit(nameLength));
    if (column == null) {
      if (!learning) {
        return;
      }
      column = learn();
    }
    if (used + to - from > values.length) {
      if (used > LineReader.MAX_LINE) {
        throw new InputException("a row is longer than the limit of 256 KiB");
      }
      values = Arrays.copyOf(values, 2 * (used + to - from));
    }
    System.arraycopy(bytes, from, values, used, to - from);
    starts[column] = used;
    used += to - from;
    ends[column] = used;
  }

  /** Keeps a value under a name of the format's own. */
  void put(byte[] fixedName, byte[] bytes, int from, int to) {
    nameLength = 0;
    descend(fixedName, 0, fixedName.length);
    put(bytes, from, to);
    nameLength = 0;
  }

  void copyTo(Cells cells, long line) {
    cells.reset(values, line);
    for (int i = 0; i < headings.size(); i++) {
      cells.add(starts[i], ends[i]);
    }
  }

  void clear() {
    Arrays.fill(starts, 0, headings.size(), 0);
    Arrays.fill(ends, 0, headings.size(), 0);
    used = 0;
    nameLength = 0;
  }

  private int learn() {
    if (headings.size() == Cells.MAX_COLUMNS) {
      throw new InputException(
          "the lines name more than the limit of "
              + Cells.MAX_COLUMNS
              + " values; keep those that you need, one sample a line");
    }
    columns.put(ByteBuffer.wrap(Arrays.copyOf(name, nameLength)), headings.size());
    headings.add(Decoding.text(name, 0, nameLength).strip());
    return headings.size() - 1;
  }

  private void appendDigits(int number) {
    if (number > 9) {
      appendDigits(number / 10);
    }
    append('0' + number % 10);
  }

  private void append(int character) {
    if (nameLength == MAX_NAME) {
      throw new InputException(
          "a value's name is longer than the limit of " + MAX_NAME + " bytes; shorten it");
    }
    name[nameLength++] = (byte) character;
  }
}
