package dev.steadygain.design.kind;

import dev.steadygain.design.analysis.BlockAnalysis;
import dev.steadygain.model.FilterKind;
import java.util.List;

/** The kinds of filter that can be designed. */
public final class Kinds {
  /** Where two are as good and as cheap, {@code auto} takes the earlier. */
  private static final List<Kind> ALL =
      List.of(
          new KalmanKind(FilterKind.SSKF),
          new LowNoiseKind(FilterKind.CGBOF),
          new LowNoiseKind(FilterKind.LINEAR),
          new KrenerKind(),
          new KalmanKind(FilterKind.KF),
          new BoundOptimalKind(),
          new ExtendedKalmanKind(FilterKind.EKF),
          new ExtendedKalmanKind(FilterKind.IMM),
          new BenesKind(FilterKind.BENES),
          new BenesKind(FilterKind.BENES_STATIONARY),
          new SecondOrderKind(),
          new SmmsfKind(),
          new FeedbackKind());

  private Kinds() {}

  public static List<Kind> with(Kind.Role... roles) {
    return ALL.stream().filter(kind -> List.of(roles).contains(kind.role())).toList();
  }

  public static CandidateFilter design(FilterKind name, BlockAnalysis analysis) {
    for (Kind kind : ALL) {
      if (kind.name() == name) {
        return kind.design(analysis);
      }
    }
    throw analysis.refuse(
        name,
        name.isReference()
            ? "is a yardstick with no gains to run on a board. Use it with steadygain simulate, or"
                + " choose --filter auto."
            : "is for a model with a [field]. Choose --filter auto.");
  }
}
