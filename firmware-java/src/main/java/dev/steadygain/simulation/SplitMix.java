package dev.steadygain.simulation;

import java.util.random.RandomGenerator;

/**
 * The sequence of {@link java.util.SplittableRandom}, with its state in the open, so that many can
 * be stepped by one vector instruction.
 */
final class SplitMix implements RandomGenerator {
  private static final long GOLDEN_GAMMA = 0x9e3779b97f4a7c15L;

  long state;

  SplitMix(long seed) {
    state = seed;
  }

  @Override
  public long nextLong() {
    state += GOLDEN_GAMMA;
    return mix(state);
  }

  /** Steps the first so many states, and gives the next number of each. */
  static void nextLongs(long[] states, long[] numbers, int count) {
    for (int i = 0; i < count; i++) {
      states[i] += GOLDEN_GAMMA;
      numbers[i] = mix(states[i]);
    }
  }

  private static long mix(long state) {
    long z = (state ^ (state >>> 30)) * 0xbf58476d1ce4e5b9L;
    z = (z ^ (z >>> 27)) * 0x94d049bb133111ebL;
    return z ^ (z >>> 31);
  }
}
