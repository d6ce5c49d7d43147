package dev.steadygain.hil;

import java.util.Locale;

/** One finding of a bench test. The detail is whole sentences. */
record Check(String name, Result result, String detail) {
  enum Result {
    PASSED,
    FAILED,
    /** The run could show nothing either way, which fails no test. */
    UNJUDGED;

    String word() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  static Check of(String name, boolean passed, String detail) {
    return new Check(name, passed ? Result.PASSED : Result.FAILED, detail);
  }

  boolean failed() {
    return result == Result.FAILED;
  }
}
