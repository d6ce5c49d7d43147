package dev.steadygain.hil;

import dev.steadygain.gains.FieldGains;
import dev.steadygain.gains.Gains;
import org.jspecify.annotations.Nullable;

/** What the certificate proves of one quantity's mean square error. */
sealed interface CertifiedBound permits StateBound, FieldBound {
  String OUTGROWN = "the simulated signal outgrew a double's digits or its drift's domain";

  /** Returns null where there is no bound. */
  static @Nullable CertifiedBound of(Gains gains, int quantity, long firstJudged) {
    FieldGains field = gains.field();
    return field == null
        ? StateBound.of(gains, quantity)
        : FieldBound.of(gains.model(), field, quantity, firstJudged);
  }

  /** Returns the sensors whose samples must all be sound. */
  int[] sensors();

  /** Returns the bound, given the filter's own sd, for ticks that never go back. */
  double bound(long tick, double sd);

  /** Returns the share of an error that is left after a tick, or NaN if the gain is not steady. */
  double pole();

  /** Returns which of the bound's conditions the quantities' true values break, if any. */
  @Nullable String breach(double[] truths, double bound);
}
