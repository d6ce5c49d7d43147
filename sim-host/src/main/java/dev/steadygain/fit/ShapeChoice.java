package dev.steadygain.fit;

import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * The shapes that were fitted, and the one that is kept.
 *
 * @param untried clauses that say why other shapes were not fitted
 * @param stride the shapes were fitted to one measurement in so many
 */
record ShapeChoice(ShapeFit best, List<Rival> rivals, List<String> untried, int stride) {
  /**
   * A shape in the comparison.
   *
   * @param objection what makes it a poor filter whatever its score, as a predicate; or null
   */
  record Rival(ShapeFit fit, double score, @Nullable String objection) {
    String label() {
      return fit.structure().label();
    }
  }

  /** A lead in score that could well be chance. */
  private static final double SLIGHT = 2;

  /** Returns a rival's score, counted from that of the shape that is kept. */
  double lead(Rival rival) {
    return rival.score() - rivals.stream().filter(this::isKept).findFirst().orElseThrow().score();
  }

  boolean isKept(Rival rival) {
    return rival.fit().structure().equals(best.structure());
  }

  /** Returns why the likelihood chose this shape. */
  String reason() {
    StringBuilder text = new StringBuilder("Chose " + best.structure().label());
    rivals.stream()
        .filter(rival -> !isKept(rival) && rival.objection() == null)
        .max(Comparator.comparingDouble(Rival::score))
        .ifPresent(
            next ->
                text.append(
                    String.format(
                        Locale.ROOT,
                        ", because it predicts the samples best for its number of parameters: %.1f"
                            + " ahead of %s%s",
                        -lead(next),
                        next.label(),
                        -lead(next) < SLIGHT ? ", which may be chance" : "")));
    text.append('.');
    rivals.stream()
        .filter(rival -> rival.objection() != null && lead(rival) > 0)
        .forEach(
            rival ->
                text.append(
                    " The shape "
                        + rival.label()
                        + " scores higher, but "
                        + rival.objection()
                        + "."));
    return text + (untried.isEmpty() ? "" : " In this log " + String.join(", and ", untried) + ".");
  }

  /**
   * Returns a shape's parameters for a filter that is given every measurement. So many of those
   * share one rounding error that each may count for only that share of a sample.
   */
  List<ParameterEstimate> estimates(ShapeFit shape) {
    double step = shape.file().signal().resolution();
    return shape.fit().estimates().stream()
        .map(
            estimate -> {
              if (stride == 1 || !estimate.name().equals(ShapeParameters.NOISE_SD)) {
                return estimate;
              }
              double analog = estimate.isNothing() ? 0 : estimate.value();
              double raised = Math.sqrt(stride * analog * analog + (stride - 1) * step * step / 12);
              double error = raised / Math.sqrt(2.0 * shape.file().signal().count());
              return new ParameterEstimate(
                  estimate.name(), ParameterEstimate.rounded(raised, error), error, null);
            })
        .toList();
  }
}
