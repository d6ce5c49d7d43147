package dev.steadygain.log.time;

import dev.steadygain.log.table.LogRow;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Lets a stage see the rows to come. While none is held, rows pass straight through. */
final class Lookahead implements RowSource {
  private final RowSource source;
  private final LogRow shape;
  private final boolean live;
  private LogRow[] ring = new LogRow[4];
  private int head;
  private int held;

  Lookahead(RowSource source, LogRow shape, boolean live) {
    this.source = source;
    this.shape = shape;
    this.live = live;
  }

  @Override
  public boolean next(LogRow into, boolean onlyIfAtHand) throws IOException {
    if (held == 0) {
      return source.next(into, onlyIfAtHand);
    }
    into.copyFrom(get(0));
    drop();
    return true;
  }

  /** Returns the next row if it is at hand, and keeps it. */
  @Nullable LogRow peek() throws IOException {
    return held > 0 || take(true) ? get(0) : null;
  }

  /** Holds up to so many rows, waiting about so long for a live source. Returns their count. */
  int reach(int rows, long millis) throws IOException {
    long began = live ? System.nanoTime() : 0;
    boolean more = true;
    while (held < rows && more) {
      more = take(true) && !(live && System.nanoTime() - began > millis * 1_000_000);
    }
    return Math.min(held, rows);
  }

  /** Holds one more row, if there is one. */
  boolean take(boolean onlyIfAtHand) throws IOException {
    if (held == ring.length) {
      LogRow[] wider = new LogRow[2 * held];
      Arrays.setAll(wider, i -> i < held ? get(i) : null);
      ring = wider;
      head = 0;
    }
    int slot = (head + held) & (ring.length - 1);
    if (ring[slot] == null) {
      ring[slot] = shape.blank();
    }
    boolean found = source.next(ring[slot], onlyIfAtHand);
    held += found ? 1 : 0;
    return found;
  }

  LogRow get(int index) {
    return ring[(head + index) & (ring.length - 1)];
  }

  void drop() {
    head = (head + 1) & (ring.length - 1);
    held--;
  }

  /** The rows held, which are valid until the next is taken. */
  List<LogRow> held() {
    List<LogRow> rows = new ArrayList<>(held);
    for (int i = 0; i < held; i++) {
      rows.add(get(i));
    }
    return rows;
  }

  /** Gives these rows again, for a trial. */
  static RowSource over(List<LogRow> rows) {
    Iterator<LogRow> each = rows.iterator();
    return (into, onlyIfAtHand) -> {
      boolean more = each.hasNext();
      if (more) {
        into.copyFrom(each.next());
      }
      return more;
    };
  }
}
