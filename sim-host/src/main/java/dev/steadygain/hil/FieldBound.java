package dev.steadygain.hil;

import dev.steadygain.design.field.FieldCertificate;
import dev.steadygain.design.field.FieldDesigner;
import dev.steadygain.gains.FieldGains;
import dev.steadygain.model.Field;
import dev.steadygain.model.Model;
import dev.steadygain.model.Output;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The settled bound on an output that is linear in the fields. */
final class FieldBound implements CertifiedBound {
  private final Model model;
  private final FieldGains gains;
  private final int output;
  private final double settled;
  private final boolean tooShort;

  /** For each field, the places of its mean and its extremes among the outputs. */
  private final int[][] summaries;

  private FieldBound(Model model, FieldGains gains, int output, double sd, long firstJudged) {
    this.model = model;
    this.gains = gains;
    this.output = output;
    settled = sd * sd;
    tooShort = firstJudged < FieldCertificate.boundedFrom(model, gains);
    List<String> names = model.outputs().stream().map(Output::name).toList();
    summaries =
        model.fields().stream()
            .map(field -> field.summaries().stream().mapToInt(names::indexOf).toArray())
            .toArray(int[][]::new);
  }

  static @Nullable FieldBound of(Model model, FieldGains gains, int output, long firstJudged) {
    double sd = FieldCertificate.outputErrors(model, gains)[output];
    return sd > 0 && !Double.isNaN(gains.upper()[0])
        ? new FieldBound(model, gains, output, sd, firstJudged)
        : null;
  }

  @Override
  public int[] sensors() {
    return IntStream.range(0, model.sensors().size()).toArray();
  }

  @Override
  public double bound(long tick, double sd) {
    return settled;
  }

  @Override
  public double pole() {
    return Math.pow(FieldDesigner.FORGOTTEN, 1 / (double) gains.settling());
  }

  @Override
  public @Nullable String breach(double[] truths, double bound) {
    if (tooShort) {
      return "it is too short for the filter to forget its guess of the field";
    } else if (Double.isNaN(truths[output]) || StateBound.isLostInRounding(truths[output], bound)) {
      return OUTGROWN;
    }
    for (int f = 0; f < summaries.length; f++) {
      Field field = model.fields().get(f);
      for (int summary : summaries[f]) {
        if (!field.range().contains(truths[summary])) {
          return "the simulated " + field.name() + " left its range";
        }
      }
    }
    return null;
  }
}
