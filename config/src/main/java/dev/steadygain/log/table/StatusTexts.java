package dev.steadygain.log.table;

import dev.steadygain.log.text.Cells;
import java.util.Arrays;

/** Turns status cells into strings, making each of the few that recur only once. */
public final class StatusTexts {
  private static final int KEPT = 64;

  private final byte[][] keys = new byte[KEPT][];
  private final String[] texts = new String[KEPT];
  private int made;

  public String text(Cells cells, int column) {
    int from = cells.start(column);
    int to = cells.end(column);
    for (int i = 0; i < KEPT && keys[i] != null; i++) {
      if (Arrays.equals(keys[i], 0, keys[i].length, cells.bytes, from, to)) {
        return texts[i];
      }
    }
    int slot = made;
    made = (made + 1) % KEPT;
    keys[slot] = Arrays.copyOfRange(cells.bytes, from, to);
    texts[slot] = cells.text(column).intern();
    return texts[slot];
  }
}
