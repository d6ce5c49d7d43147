package dev.steadygain.hil.protocol;

import java.util.concurrent.atomic.AtomicLong;

/** A bounded queue of equal runs of words, from one thread to one other, with no lock. */
final class WordRing {
  private final int capacity;
  private final int width;
  private final long[] words;
  private final AtomicLong added = new AtomicLong();
  private final AtomicLong taken = new AtomicLong();

  WordRing(int capacity, int width) {
    this.capacity = capacity;
    this.width = width;
    words = new long[capacity * width];
  }

  long added() {
    return added.get();
  }

  long taken() {
    return taken.get();
  }

  /** For the thread that adds, a yes stays true until it does. */
  boolean hasRoom() {
    return added() - taken() < capacity;
  }

  boolean offer(long[] entry) {
    if (!hasRoom()) {
      return false;
    }
    System.arraycopy(entry, 0, words, (int) (added() % capacity) * width, width);
    added.lazySet(added() + 1);
    return true;
  }

  boolean poll(long[] entry) {
    if (taken() == added()) {
      return false;
    }
    System.arraycopy(words, (int) (taken() % capacity) * width, entry, 0, width);
    taken.lazySet(taken() + 1);
    return true;
  }
}
