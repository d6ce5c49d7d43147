package dev.steadygain.design.assumptions;

/** What came of checking one of the theory's assumptions. Texts are for the certificate. */
public sealed interface Consequence {
  /**
   * Something that the theory leaves out multiplies each mean square error by at most so much.
   *
   * @param negligible the share below which the figures stay as they are, and it is named beside
   *     them
   * @param atEveryTick whether it is in the reported sd too, rather than in rare events
   */
  record Allowance(String cause, double[] factors, double negligible, boolean atEveryTick)
      implements Consequence {}

  /** The bounds hold only if the user sees to this. */
  record Condition(String text) implements Consequence {}

  /**
   * The upper bound is withheld.
   *
   * @param keepsSd whether the reported sd is still right at ordinary ticks
   */
  record NoUpper(String reason, boolean keepsSd) implements Consequence {}

  /** The upper bound is withheld, since the model does not stay within its ranges. */
  record LeavesRange(String reason) implements Consequence {}

  record NoLower(String reason) implements Consequence {}

  record Remark(String text) implements Consequence {}
}
