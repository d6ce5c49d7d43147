package dev.steadygain.design.assumptions;

import dev.steadygain.design.analysis.Block;
import dev.steadygain.design.analysis.BlockAnalysis;
import dev.steadygain.design.bounds.Proof;
import dev.steadygain.design.kind.CandidateFilter;
import dev.steadygain.design.schedule.ErrorModels;
import dev.steadygain.expression.NumberText;
import dev.steadygain.gains.BlockAlgorithm;
import dev.steadygain.gains.BlockGains;
import dev.steadygain.gains.GainRow;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A block's filter, with those of the theory's bounds that survive the check of their assumptions.
 */
public final class CertifiedFilter {
  private final Block block;
  private final CandidateFilter filter;
  private final List<Consequence> consequences = new ArrayList<>();
  private final double[] lower;

  /** Takes the theory's lower bound for the block. */
  public CertifiedFilter(
      BlockAnalysis analysis,
      CandidateFilter filter,
      double[] lower,
      List<Assumption> assumptions) {
    block = analysis.block();
    this.filter = filter;
    this.lower = lower;
    Proof.Bounded bound = filter.proof() instanceof Proof.Bounded bounded ? bounded : null;
    for (Assumption assumption : assumptions) {
      consequences.addAll(assumption.check(analysis, bound, lower));
    }
  }

  public Block block() {
    return block;
  }

  public CandidateFilter filter() {
    return filter;
  }

  private <T extends Consequence> List<T> found(Class<T> type) {
    List<T> found = new ArrayList<>();
    for (Consequence consequence : consequences) {
      if (type.isInstance(consequence)) {
        found.add(type.cast(consequence));
      }
    }
    return found;
  }

  /** Tells whether a broken assumption takes the upper bound away. */
  public boolean isWithheld() {
    return !whyWithheld().isEmpty();
  }

  /** Returns each reason for that, with its cure, as the end of a sentence. */
  public List<String> whyWithheld() {
    List<String> reasons = new ArrayList<>();
    for (Consequence consequence : consequences) {
      if (consequence instanceof Consequence.NoUpper refusal) {
        reasons.add(refusal.reason());
      } else if (consequence instanceof Consequence.LeavesRange refusal) {
        reasons.add(refusal.reason());
      }
    }
    return reasons;
  }

  public boolean leavesRange() {
    return !found(Consequence.LeavesRange.class).isEmpty();
  }

  /** Tells whether the theory still describes the filter's ordinary ticks. */
  public boolean keepsSd() {
    for (Consequence.NoUpper refusal : found(Consequence.NoUpper.class)) {
      if (!refusal.keepsSd()) {
        return false;
      }
    }
    return true;
  }

  /** Tells whether the reported sd is the true error, which no linear filter can beat. */
  public boolean isExact() {
    return filter.gain() == CandidateFilter.Gain.EXACT && !isWithheld();
  }

  public double[] upper() {
    if (isWithheld()) {
      return Proof.unknown(block.size());
    }
    double[] upper = filter.proof().upper(block.size()).clone();
    for (Consequence.Allowance allowance : found(Consequence.Allowance.class)) {
      for (int i = 0; isCounted(allowance) && i < upper.length; i++) {
        upper[i] *= allowance.factors()[i];
      }
    }
    return upper;
  }

  /** Where the bounds meet, rounding may leave the lower one a few bits above the upper. */
  public double[] lower() {
    double[] upper = upper();
    double[] ordered = Proof.unknown(lower.length);
    for (int i = 0; whyNoLower() == null && i < ordered.length; i++) {
      ordered[i] = lower[i] > upper[i] && lower[i] < upper[i] * (1 + 1e-9) ? upper[i] : lower[i];
    }
    return ordered;
  }

  /** Returns why a lower bound that the theory gives is withheld, or null. */
  public @Nullable String whyNoLower() {
    List<Consequence.NoLower> reasons = found(Consequence.NoLower.class);
    return reasons.isEmpty() ? null : reasons.get(0).reason();
  }

  private static double share(Consequence.Allowance allowance) {
    return Arrays.stream(allowance.factors()).max().orElse(1) - 1;
  }

  private static boolean isCounted(Consequence.Allowance allowance) {
    return share(allowance) > allowance.negligible();
  }

  /** Returns why a bound is missing, and whatever else the user should know. */
  public List<String> caveats() {
    List<String> caveats = new ArrayList<>();
    String opening = "No upper bound for " + block.label() + ": ";
    String objection = filter.proof().objection();
    if (objection != null && !isExact()) {
      caveats.add(opening + objection);
    }
    whyWithheld().forEach(reason -> caveats.add(opening + reason));
    for (Consequence consequence : consequences) {
      if (consequence instanceof Consequence.NoLower refusal && !Double.isNaN(lower[0])) {
        caveats.add("No least possible error for " + block.label() + ": " + refusal.reason());
      } else if (consequence instanceof Consequence.Remark remark) {
        caveats.add(remark.text());
      }
    }
    caveats.addAll(filter.finished().caveats());
    return caveats;
  }

  /** Returns a sentence for each thing that adds to the upper bound by a part in 10,000 or more. */
  public List<String> allowances() {
    List<String> sentences = new ArrayList<>();
    for (Consequence.Allowance allowance : found(Consequence.Allowance.class)) {
      double percent = 100 * (Math.sqrt(1 + share(allowance)) - 1);
      if (percent >= 0.01 && !isWithheld()) {
        String figure = NumberText.rounded(percent, 2, RoundingMode.CEILING) + "%";
        sentences.add(
            isCounted(allowance)
                ? "The bound for "
                    + block.label()
                    + " includes up to "
                    + figure
                    + " for "
                    + allowance.cause()
                    + "."
                : "Add up to "
                    + figure
                    + " to the bound for "
                    + block.label()
                    + " for "
                    + allowance.cause()
                    + ".");
      }
    }
    return sentences;
  }

  /** Returns what the user must see to. */
  public List<String> conditions() {
    return found(Consequence.Condition.class).stream().map(Consequence.Condition::text).toList();
  }

  /** Returns the gains, with the bounds as certified. */
  public BlockGains gains() {
    BlockGains own = filter.finished().gains();
    boolean estimated = own.algorithm() instanceof BlockAlgorithm.Kalman;
    BlockGains.Bounds bounds =
        new BlockGains.Bounds(
            lower(), upper(), own.bounds().reportsSd() && (estimated || keepsSd()));
    double[] widening = new double[block.size()];
    Arrays.fill(widening, 1);
    for (Consequence.Allowance allowance : found(Consequence.Allowance.class)) {
      for (int i = 0; allowance.atEveryTick() && isCounted(allowance) && i < widening.length; i++) {
        widening[i] *= Math.sqrt(allowance.factors()[i]);
      }
    }
    double[] sdScale = own.errors().sdScale().clone();
    Arrays.setAll(sdScale, i -> sdScale[i] * widening[i]);
    return new BlockGains(
        own.kind(),
        own.states(),
        own.sensors(),
        own.discretisation(),
        own.reads(),
        own.algorithm(),
        widened(own.schedule(), widening),
        own.startsOnSchedule(),
        ErrorModels.with(own.errors(), sdScale, own.errors().prior()),
        bounds);
  }

  private static List<GainRow> widened(List<GainRow> rows, double[] by) {
    List<GainRow> widened = new ArrayList<>();
    for (GainRow row : rows) {
      double[] covariance = row.covariance().clone();
      for (int k = 0; k < covariance.length; k++) {
        covariance[k] *= by[k / by.length] * by[k % by.length];
      }
      widened.add(new GainRow(row.from(), row.gain(), row.innovationVariance(), covariance));
    }
    return widened;
  }
}
