package dev.steadygain.watch;

import java.util.regex.Pattern;

/** One line of a stream: a value for each column, NaN where it is empty, and the status. */
record StreamRow(double[] values, String status) {
  static final String OK = "ok";

  /** Words that tell of the ordinary course of a run, each perhaps with its channel. */
  private static final Pattern NO_FAULT =
      Pattern.compile("((waiting|invalid|resumed)(:\\S+)? ?)++");

  boolean isOk() {
    return status.equals(OK);
  }

  boolean faulty() {
    return !isOk() && !NO_FAULT.matcher(status).matches();
  }
}
