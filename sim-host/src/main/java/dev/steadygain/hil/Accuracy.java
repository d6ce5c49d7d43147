package dev.steadygain.hil;

import dev.steadygain.expression.NumberText;
import dev.steadygain.hil.protocol.RowWords;
import dev.steadygain.model.Model;
import dev.steadygain.model.State;
import dev.steadygain.output.Status;
import dev.steadygain.report.Decimator;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Holds the device's error in one state, over the run's second half, against the certificate. */
final class Accuracy {
  /** An error of fewer of the truth's last places than this is rounding as much as noise. */
  private static final double MIN_ULPS = 100;

  final Decimator errors = new Decimator();
  final Decimator above = new Decimator();
  final Decimator below = new Decimator();

  private final HilPlan plan;
  private final Model model;
  private final int state;
  private final CertifiedBound promise;
  private final int[] channels;
  private final long firstJudged;
  private final MeanSquare squares;
  private double boundSum;
  private long judged;
  private @Nullable String voided;

  Accuracy(HilPlan plan, int state) {
    this.plan = plan;
    this.state = state;
    model = plan.model();
    promise = new CertifiedBound(plan.gains(), state);
    int inputs = model.inputs().size();
    channels =
        IntStream.concat(
                IntStream.range(0, inputs),
                Arrays.stream(promise.block().sensors()).map(j -> inputs + j))
            .toArray();
    firstJudged = plan.ticks() / 2;
    squares = new MeanSquare(plan.ticks() - firstJudged, promise.pole());
  }

  State state() {
    return model.states().get(state);
  }

  void add(TickRecord tick, List<LoopbackCheck> leads) {
    double bound = promise.bound(tick.number(), tick.host().sd(state));
    if (voided == null) {
      String breach = breach(tick, bound, leads);
      voided = breach == null ? null : breach + " at " + VerdictText.time(tick.number(), model);
    }
    double error = tick.error(state, state().period());
    // NaN from a device counts against it, unless the truth or the whole row is what is missing.
    if (tick.number() >= firstJudged && (voided == null || !Double.isNaN(error))) {
      squares.add(error);
      boundSum += bound;
      judged++;
    }
    double time = tick.host().time();
    errors.add(time, error);
    above.add(time, voided == null ? 2 * Math.sqrt(bound) : Double.NaN);
    below.add(time, voided == null ? -2 * Math.sqrt(bound) : Double.NaN);
  }

  /** Returns which of the certificate's conditions this tick breaks, if any. */
  private @Nullable String breach(TickRecord tick, double bound, List<LoopbackCheck> leads) {
    for (int channel : channels) {
      int status = tick.host().status(channel);
      if (tick.cue().injected()[channel]) {
        return "a fault was injected";
      } else if ((status & RowWords.UNDERRUN) != 0) {
        return "the buffer ran dry";
      } else if (status != 0) {
        // The later words are the causes, and the earlier their effects.
        Status cause =
            Arrays.stream(Status.values())
                .filter(each -> each.isIn(status))
                .reduce((a, b) -> b)
                .orElseThrow();
        return model.channels().get(channel).name() + " was flagged " + cause.word();
      }
    }
    for (LoopbackCheck lead : leads) {
      if (lead.hasClipped() && isOwn(lead)) {
        return lead.lead().channel().name() + " left the DAC's range";
      }
    }
    for (int member : promise.block().states()) {
      double truth = tick.cue().truth()[member];
      if (Double.isNaN(truth)
          || (member == state && bound > 0 && MIN_ULPS * Math.ulp(truth) > Math.sqrt(bound))) {
        return "the simulated signal outgrew a double's digits or its drift's domain";
      } else if (!model.states().get(member).limits().contains(truth)) {
        return "the simulated " + model.stateNames().get(member) + " left its range";
      }
    }
    return null;
  }

  private boolean isOwn(LoopbackCheck lead) {
    return Arrays.stream(channels).anyMatch(channel -> channel == lead.lead().place());
  }

  double mse() {
    return squares.mean();
  }

  double standardError() {
    return squares.standardError();
  }

  /** Returns the certificate's mean over the same ticks, or NaN where it is void or absent. */
  double bound() {
    return voided == null ? boundSum / judged : Double.NaN;
  }

  /**
   * Returns the most that passes. For a given gain the bound grows no faster than the sensors'
   * variance, so it is widened by the share that the analog loop is allowed to add to that.
   */
  double limit(List<LoopbackCheck> leads) {
    double added =
        leads.stream().filter(this::isOwn).mapToDouble(LoopbackCheck::addedNoise).max().orElse(0);
    return bound() * (1 + added) * squares.tolerance();
  }

  Check check(List<LoopbackCheck> leads) {
    String name = "accuracy of " + state().name();
    if (plan.signal() instanceof RecordedLog) {
      return new Check(
          name, Check.Result.UNJUDGED, "A log has no truth to measure the error against.");
    }
    String measured =
        Double.isNaN(mse())
            ? ""
            : "The MSE is "
                + VerdictText.amount(mse(), "")
                + " +/- "
                + NumberText.rounded(standardError(), 2, RoundingMode.HALF_EVEN)
                + ". ";
    if (!promise.isProven()) {
      return new Check(
          name,
          Check.Result.UNJUDGED,
          measured + "This filter has no proven bound to hold it against.");
    } else if (voided != null) {
      return new Check(
          name,
          Check.Result.UNJUDGED,
          measured + "The certificate does not cover this run: " + voided + ".");
    }
    double limit = limit(leads);
    return Check.of(
        name,
        mse() <= limit,
        (measured.isEmpty() ? "The device's estimate is not a number. " : measured)
            + "The certificate's bound is "
            + VerdictText.amount(bound(), "")
            + ", which in a run of this length allows "
            + (mse() <= limit ? "up to " : "only ")
            + VerdictText.amount(limit, "")
            + ".");
  }
}
