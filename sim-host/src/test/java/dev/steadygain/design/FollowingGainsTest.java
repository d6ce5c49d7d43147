package dev.steadygain.design;

import static dev.steadygain.theory.Experiment.SPREAD;
import static org.assertj.core.api.Assertions.assertThat;

import dev.steadygain.design.TrueProcess.Measured;
import dev.steadygain.design.analysis.Resolutions;
import dev.steadygain.filter.Filter;
import dev.steadygain.gains.Gains;
import dev.steadygain.model.FilterKind;
import dev.steadygain.model.Model;
import dev.steadygain.model.ModelFile;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** The low-noise filters of a process whose noise σ(t) never settles. */
@Tag("slow")
class FollowingGainsTest {
  private static final int RATE = 1000;
  private static final int CYCLE = (int) (2 * Math.PI * RATE);

  private static Model model(double epsilon) {
    return ModelFile.parse(
            "swinging.toml",
            """
            rate = %s
            state.x = {drift = "atan(x)", noise = "1 + 0.8*sin(t)", initial = 0, initial_sd = 0.7}
            sensor.z = {reads = "x", noise_density = %s}
            """
                .formatted(RATE, epsilon))
        .model();
  }

  private static List<Gains> filters(Model model) {
    Designer designer = new Designer(model, Resolutions.IDEAL);
    return Stream.of(FilterKind.BOF, FilterKind.CGBOF, FilterKind.LINEAR)
        .map(kind -> designer.trial(kind).gains())
        .toList();
  }

  @Test
  void theBoundSwingsWithTheNoiseForEverAndNeedsNoTable() {
    Gains bof = filters(model(0.1)).get(0);
    assertThat(bof.blocks().get(0).schedule()).hasSize(1);
    Filter filter = Filter.of(bof);
    DoubleSummaryStatistics variances = new DoubleSummaryStatistics();
    for (int tick = 0; tick < 100 * CYCLE; tick++) {
      filter.step(0);
      if (tick >= 99 * CYCLE) {
        variances.accept(filter.sd(0) * filter.sd(0));
      }
    }
    assertThat(variances.getMin()).isBetween(0.02, 0.05);
    assertThat(variances.getMax()).isBetween(0.185, 0.195).isLessThanOrEqualTo(bof.upper()[0]);
  }

  @Test
  void theBoundHoldsAtEveryPhase() {
    Model model = model(0.1);
    List<Gains> filters = filters(model);
    TrueProcess truth = new TrueProcess(model);
    for (int phase = 1; phase <= 8; phase++) {
      int end = phase * CYCLE / 8;
      for (Measured error : truth.measure(filters, 50, end - 400, end, phase)) {
        assertThat(error.above(0, error.reported()[0])).isLessThan(SPREAD);
      }
    }
  }

  /** Over a whole cycle σ averages 1, so the mean square error tends to ε. */
  @Test
  void theErrorsTendToSigmaTimesEpsilon() {
    List<Measured> noisy = errors(0.3);
    List<Measured> quiet = errors(0.01);
    for (int f = 0; f < 3; f++) {
      double ratio = quiet.get(f).mse()[0] / 0.01;
      // Sampling takes σΔ/2ε off the limit, which is about 6% here.
      assertThat(ratio).isBetween(0.9, 1.03);
      assertThat(noisy.get(f).mse()[0] / 0.3).isGreaterThan(ratio);
    }
    assertThat(noisy.get(2).above(0, 1.2 * 0.3)).isGreaterThan(SPREAD);
  }

  private static List<Measured> errors(double epsilon) {
    Model model = model(epsilon);
    return new TrueProcess(model).measure(filters(model), 100, RATE, RATE + CYCLE, 1);
  }
}
