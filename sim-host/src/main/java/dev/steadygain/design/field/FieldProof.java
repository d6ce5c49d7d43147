package dev.steadygain.design.field;

import dev.steadygain.expression.Interval;
import dev.steadygain.expression.NumberText;
import dev.steadygain.model.FieldGrid;
import dev.steadygain.model.FieldTaps;
import dev.steadygain.model.Kappa;
import dev.steadygain.model.Model;
import dev.steadygain.model.SensorNoise;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Decides which of a gain's errors in linear theory are proven of the filter as it runs. */
final class FieldProof {
  private static final String ESTIMATE = " The errors shown, and the _sd columns, are estimates.";

  private final LinearFields fields;
  private final Model model;
  private final FieldSlopes slopes;
  private final double[] variances;
  private final List<String> caveats = new ArrayList<>();

  /** Bounds on the mean square errors over nodes. */
  private final double @Nullable [] bounds;

  FieldProof(
      LinearFields fields, FieldSlopes slopes, double[][] gain, double radius, double[] variances) {
    this.fields = fields;
    this.slopes = slopes;
    this.variances = variances;
    model = fields.model;
    bounds = prove(gain, radius);
  }

  private double @Nullable [] prove(double[][] gain, double radius) {
    if (!fields.isWhole()) {
      caveats.add(
          "Not certified: neither an upper bound nor the least possible error, because the grid is"
              + " too large to hold the covariance of its nodes. The errors shown, and the _sd"
              + " columns, are estimates from its slowest "
              + fields.basis.size()
              + " modes."
              + (slopes.isExact() && slopes.blockWidth() > 0 && model.filter().kappa().isNeutral()
                  ? " The filter is proven stable."
                  : ""));
      return null;
    }
    if (anyProbe(noise -> !noise.isWhite() || noise.glitches() != null)) {
      return object("a probe's noise is correlated from sample to sample, or has glitches.");
    }
    if (model.filter().kappa() instanceof Kappa.Adaptive) {
      return object("kappa is tuned as the filter runs.");
    }
    if (slopes.isExact()) {
      return variances;
    }
    if (model.fields().size() > 1) {
      return object(
          "none is proven for several fields whose drifts are not linear. The gain is for their"
              + " tangent at the start.");
    }
    Interval enclosure = slopes.enclosure(0);
    if (!enclosure.isFinite()) {
      return object(
          "the drift's slope has no limit, so the gain is for its tangent at the start. Give the"
              + " field a range, and any input that multiplies it.");
    }
    SlopeBound bound = new SlopeBound(fields);
    if (!bound.isAffordable(radius)) {
      return object("it would take many minutes to work out. Try a coarser grid or a lower rate.");
    }
    double[] proven = bound.of(gain, variances, enclosure).orElse(null);
    return proven != null
        ? proven
        : object(
            "the drift's slope varies too widely, from "
                + NumberText.brief(enclosure.low())
                + " to "
                + NumberText.brief(enclosure.high())
                + " a second. Narrow the range or add probes; steadygain simulate measures the"
                + " error.");
  }

  private double @Nullable [] object(String reason) {
    caveats.add("No upper bound: " + reason + ESTIMATE);
    return null;
  }

  private boolean anyProbe(Predicate<SensorNoise> test) {
    return model.sensors().stream().anyMatch(probe -> test.test(probe.noise()));
  }

  List<String> caveats() {
    return caveats;
  }

  /** Returns the RMS errors over nodes: the bounds where there are any. */
  double[] sd() {
    return Arrays.stream(bounds == null ? variances : bounds).map(Math::sqrt).toArray();
  }

  double[] upper() {
    return bounds == null ? unknown() : fields.basis.means(bounds);
  }

  /** Returns the optimum of linear theory, where no other filter can beat that. */
  double[] lower(Supplier<double[]> optimum) {
    boolean gaussian =
        !anyProbe(
            noise ->
                !noise.isWhite()
                    || !noise.isGaussian()
                    || noise.glitches() != null
                    || noise.resolution() > 0);
    return fields.isWhole() && slopes.isExact() && gaussian
        ? fields.basis.means(optimum.get())
        : unknown();
  }

  private double[] unknown() {
    double[] unknown = new double[model.fields().size()];
    Arrays.fill(unknown, Double.NaN);
    return unknown;
  }

  /** Returns the factor from each tap's error in linear theory to the sum of its nodes' bounds. */
  double[] scales(double[][] covariance) {
    double[] scales = new double[covariance.length];
    Arrays.fill(scales, 1);
    double[] sd = sd();
    List<FieldTaps.Tap> taps = FieldTaps.of(model).taps();
    for (int k = 0; k < scales.length && bounds != null && !slopes.isExact(); k++) {
      double bound = Arrays.stream(sd).average().orElseThrow();
      if (taps.get(k).reduction() == FieldTaps.Reduction.POINT) {
        FieldGrid.Interpolation round = model.grid().interpolation(taps.get(k).at());
        bound = 0;
        for (int i = 0; i < round.nodes().length; i++) {
          bound += round.weights()[i] * sd[round.nodes()[i]];
        }
      }
      scales[k] = covariance[k][k] > 0 ? bound / Math.sqrt(covariance[k][k]) : 1;
    }
    return scales;
  }
}
