package dev.steadygain.emulator;

import static org.junit.jupiter.api.Assertions.fail;
import static org.junit.jupiter.api.Assumptions.abort;

/** Something outside the build that a test needs. */
public final class Prerequisite {
  private Prerequisite() {}

  /** Where it is absent, skips the calling test with the reason, or fails it in CI. */
  public static void require(boolean present, String reason) {
    if (!present) {
      if (Boolean.getBoolean("steadygain.ci")) {
        fail(reason);
      }
      skip(reason);
    }
  }

  /** Maven's summary would leave the reason out. */
  public static void skip(String reason) {
    System.err.println("Skipped: " + reason);
    abort(reason);
  }
}
