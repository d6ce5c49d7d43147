package dev.steadygain.design.kind;

import dev.steadygain.design.bounds.Proof;
import dev.steadygain.gains.BlockGains;
import dev.steadygain.gains.GainRow;
import dev.steadygain.model.FilterKind;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One block's filter, worked out far enough to compare with others. Its table comes when wanted.
 */
public final class CandidateFilter {
  /** How a gain meets what changes in a model. */
  public enum Gain {
    /** It does not. */
    CONSTANT,
    /** It follows the start and the time, whatever the samples are. */
    FOLLOWING,
    /** It is at every tick the best that any linear filter has, and its sd is the true error. */
    EXACT,
    /** It follows the samples, or was learnt from some. */
    ESTIMATED
  }

  /** The gains, whose bounds are yet to be certified, and what the user should know of them. */
  public record Finished(BlockGains gains, List<String> caveats) {}

  private final FilterKind kind;
  private final Gain gain;
  private final int cost;
  private final Proof proof;
  private final Supplier<Finished> finish;
  private @Nullable Finished finished;

  CandidateFilter(FilterKind kind, Gain gain, int cost, Proof proof, Supplier<Finished> finish) {
    this.kind = kind;
    this.gain = gain;
    this.cost = cost;
    this.proof = proof;
    this.finish = finish;
  }

  public FilterKind kind() {
    return kind;
  }

  public Gain gain() {
    return gain;
  }

  /** Returns the additions and multiplications in a step. */
  public int cost() {
    return cost;
  }

  public Proof proof() {
    return proof;
  }

  public Finished finished() {
    if (finished == null) {
      finished = finish.get();
    }
    return finished;
  }

  /**
   * Returns this filter, made to begin as it does after a gap: with the gain that fits what it
   * knows, until its constant gain is right.
   */
  public CandidateFilter withQuickStart() {
    return new CandidateFilter(
        kind,
        gain,
        cost,
        proof,
        () -> {
          BlockGains own = finished().gains();
          if (!own.startsOnSchedule()) {
            return finished();
          }
          GainRow steady = own.steadyRow();
          GainRow row =
              new GainRow(0, steady.gain(), steady.innovationVariance(), steady.covariance());
          return new Finished(
              new BlockGains(
                  kind,
                  own.states(),
                  own.sensors(),
                  own.discretisation(),
                  own.reads(),
                  own.algorithm(),
                  List.of(row),
                  false,
                  own.errors(),
                  own.bounds()),
              finished().caveats());
        });
  }
}
