package dev.steadygain.output;

import dev.steadygain.model.Model;
import java.util.concurrent.atomic.AtomicLong;

/** A bounded queue of rows from one thread to one other, with no lock and no allocation. */
public final class RowRing {
  private static final int MAX_BYTES = 4 << 20;

  private final int capacity;
  private final long[] ticks;
  private final double[] numbers;
  private final int[] status;
  private final AtomicLong added = new AtomicLong();
  private final AtomicLong taken = new AtomicLong();

  /** Holds so many rows, or as many as fit in 4 MB. */
  public RowRing(Model model, long rows) {
    Row shape = new Row(model);
    int rowBytes = 8 + 8 * shape.numbers.length + 4 * shape.status.length;
    capacity = (int) Math.min(rows, MAX_BYTES / rowBytes);
    ticks = new long[capacity];
    numbers = new double[capacity * shape.numbers.length];
    status = new int[capacity * shape.status.length];
  }

  /** Copies a row in. Returns false if there is no room. */
  public boolean offer(Row row) {
    long count = added.get();
    if (count - taken.get() == capacity) {
      return false;
    }
    int slot = (int) (count % capacity);
    ticks[slot] = row.tick;
    System.arraycopy(row.numbers, 0, numbers, slot * row.numbers.length, row.numbers.length);
    System.arraycopy(row.status, 0, status, slot * row.status.length, row.status.length);
    added.lazySet(count + 1);
    return true;
  }

  /** Copies the oldest row out. Returns false if there is none. */
  public boolean poll(Row row) {
    long count = taken.get();
    if (count == added.get()) {
      return false;
    }
    int slot = (int) (count % capacity);
    row.tick = ticks[slot];
    System.arraycopy(numbers, slot * row.numbers.length, row.numbers, 0, row.numbers.length);
    System.arraycopy(status, slot * row.status.length, row.status, 0, row.status.length);
    taken.lazySet(count + 1);
    return true;
  }
}
