package dev.steadygain.watch;

/** One line of a stream: a value for each column, NaN where it is empty, and the status. */
record StreamRow(double[] values, String status) {
  static final String OK = "ok";

  boolean faulty() {
    return !status.equals(OK);
  }
}
