package dev.steadygain.hil;

import dev.steadygain.expression.NumberText;
import dev.steadygain.hil.protocol.RowWords;
import dev.steadygain.model.Model;
import dev.steadygain.model.Quantity;
import dev.steadygain.output.Status;
import dev.steadygain.report.Decimator;
import dev.steadygain.report.Numerals;
import dev.steadygain.simulation.ErrorPeriods;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Measures the device's error in one state or output over the run's second half, and holds it
 * against the certificate where that has a bound.
 */
final class Accuracy {
  final Decimator errors = new Decimator();
  final Decimator above = new Decimator();
  final Decimator below = new Decimator();

  private final HilPlan plan;
  private final Model model;
  private final int quantity;
  private final @Nullable CertifiedBound promise;
  private final double period;
  private final int[] channels;
  private final long firstJudged;
  private final MeanSquare squares;
  private double boundSum;
  private long judged;
  private long withSd;
  private long covered;
  private @Nullable String voided;

  Accuracy(HilPlan plan, int quantity) {
    this.plan = plan;
    this.quantity = quantity;
    model = plan.model();
    period = ErrorPeriods.of(model)[quantity];
    firstJudged = plan.ticks() / 2;
    promise = CertifiedBound.of(plan.gains(), quantity, firstJudged);
    int inputs = model.inputs().size();
    channels =
        promise == null
            ? new int[0]
            : IntStream.concat(
                    IntStream.range(0, inputs),
                    Arrays.stream(promise.sensors()).map(j -> inputs + j))
                .toArray();
    squares =
        new MeanSquare(plan.ticks() - firstJudged, promise == null ? Double.NaN : promise.pole());
  }

  Quantity quantity() {
    return model.quantities().get(quantity);
  }

  void add(TickRecord tick, List<LoopbackCheck> leads) {
    double sd = tick.host().sd(quantity);
    double bound = promise == null ? Double.NaN : promise.bound(tick.number(), sd);
    if (voided == null && promise != null) {
      String breach = breach(tick, promise, bound, leads);
      voided = breach == null ? null : breach + " at " + VerdictText.time(tick.number(), model);
    }
    double error = tick.error(quantity, period);
    // NaN from a device counts against it, unless the truth or the whole row is what is missing.
    if (tick.number() >= firstJudged && (isCertified() || !Double.isNaN(error))) {
      squares.add(error);
      boundSum += bound;
      judged++;
      withSd += sd > 0 ? 1 : 0;
      covered += sd > 0 && Math.abs(error) <= 2 * sd ? 1 : 0;
    }
    double time = tick.host().time();
    errors.add(time, error);
    double reach = 2 * (promise == null ? sd : voided == null ? Math.sqrt(bound) : Double.NaN);
    above.add(time, reach);
    below.add(time, -reach);
  }

  boolean isProven() {
    return promise != null;
  }

  private boolean isCertified() {
    return promise != null && voided == null;
  }

  /** Returns the share of errors within twice the filter's own sd, or NaN if it gave none. */
  double covered() {
    return (double) covered / (double) withSd;
  }

  /** Returns which of the certificate's conditions this tick breaks, if any. */
  private @Nullable String breach(
      TickRecord tick, CertifiedBound promise, double bound, List<LoopbackCheck> leads) {
    for (int channel : channels) {
      // Waiting for the first samples is part of the start that the certificate describes.
      int status =
          tick.host().status(channel) & ~(tick.number() < firstJudged ? Status.WAITING.bit() : 0);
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
    return promise.breach(tick.cue().truth(), bound);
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
    return isCertified() ? boundSum / judged : Double.NaN;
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
    String name = "accuracy of " + quantity().name();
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
    if (promise == null) {
      String share =
          withSd == 0 ? "" : Numerals.percent(covered()) + " of errors lie within 2 sd. ";
      return new Check(
          name,
          Check.Result.UNJUDGED,
          (judged == 0 ? "The samples left it undetermined. " : measured + share)
              + "There is no proven bound to hold it against.");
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
