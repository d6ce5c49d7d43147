package dev.steadygain.output;

import java.util.concurrent.atomic.AtomicLong;

/**
 * A bounded queue of equal runs of words, from one thread to one other, with no lock or garbage.
 */
public final class WordRing {
  private final int capacity;
  private final int width;
  private final long[] words;
  private final AtomicLong added = new AtomicLong();
  private final AtomicLong taken = new AtomicLong();

  public WordRing(int capacity, int width) {
    this.capacity = capacity;
    this.width = width;
    words = new long[capacity * width];
  }

  public long added() {
    return added.get();
  }

  public long taken() {
    return taken.get();
  }

  /** For the thread that adds, a yes stays true until it does. */
  public boolean hasRoom() {
    return added() - taken() < capacity;
  }

  /** Copies an entry in. Returns false if there is no room. */
  public boolean offer(long[] entry) {
    if (!hasRoom()) {
      return false;
    }
    System.arraycopy(entry, 0, words, (int) (added() % capacity) * width, width);
    added.lazySet(added() + 1);
    return true;
  }

  /** Copies the oldest entry out. Returns false if there is none. */
  public boolean poll(long[] entry) {
    if (taken() == added()) {
      return false;
    }
    System.arraycopy(words, (int) (taken() % capacity) * width, entry, 0, width);
    taken.lazySet(taken() + 1);
    return true;
  }
}
