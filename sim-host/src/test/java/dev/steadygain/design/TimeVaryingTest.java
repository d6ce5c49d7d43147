package dev.steadygain.design;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.steadygain.filter.Filter;
import dev.steadygain.gains.BlockGains;
import dev.steadygain.gains.GainRow;
import dev.steadygain.model.Model;
import dev.steadygain.model.ModelFile;
import dev.steadygain.theory.Experiment;
import dev.steadygain.theory.Figures;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A sensor that starts noisy and warms up. */
class TimeVaryingTest {
  private static final Experiment WARMING =
      Experiment.of(
          """
          rate = 10
          [state.x]
          noise = 1
          initial = 0
          initial_sd = 2
          [sensor.z]
          reads = "x"
          noise_sd = "1 + 4*exp(-t/2)"
          """);

  @ParameterizedTest
  @ValueSource(strings = {"kf", "bof"})
  void theTableFollowsTheKalmanFilterAndEndsInTheConstantGain(String kind) {
    Filter filter = WARMING.filter(kind);
    SplittableRandom random = new SplittableRandom(1);
    double estimate = 0;
    double variance = 4;
    double gain = 0;
    for (int tick = 0; tick < 1000; tick++) {
      double sample = random.nextGaussian();
      gain = variance / (variance + Math.pow(1 + 4 * Math.exp(-tick / 20.0), 2));
      estimate += gain * (sample - estimate);
      variance *= 1 - gain;
      filter.step(sample);
      assertThat(filter.estimate(0)).isCloseTo(estimate, within(1e-7));
      assertThat(filter.sd(0) / Math.sqrt(variance)).isBetween(1 - 1e-9, 1.011);
      variance += 0.1;
    }
    assertThat(WARMING.design(kind).gain(0, 0)).isCloseTo(gain, within(1e-9));
  }

  @Test
  void aConstantGainIsBoundedWhileTheModelChanges() {
    Figures early = WARMING.simulate("sskf", 1000, 2).get("sskf");
    assertThat(early.upper(0)).isGreaterThan(3 * WARMING.design("sskf").upper(0));
    early.assertBetweenBounds(0);
  }

  @Test
  void aStartThatTheDeviceMustWorkOutHasNoBoundWhileTheModelChanges() {
    Experiment model =
        Experiment.of(
            """
            rate = 10
            state.x = {noise = "1 + 3*exp(-t)"}
            sensor.a = {reads = "x", noise_sd = 1}
            sensor.b = {reads = "x", noise_sd = 2}
            """);
    assertThat(model.simulate("kf", 10, 0.6).get("kf").upper(0)).isNaN();
    assertThat(model.prose("design", "--filter", "kf"))
        .contains("give each state an initial value");
  }

  @Test
  void aSlowChangeIsThinnedToFitTheTable() {
    Model slow =
        ModelFile.parse(
                "slow",
                """
                rate = 1000
                state.x = {noise = "1 + 5*exp(-t/30)", initial = 0, initial_sd = 1}
                sensor.z = {reads = "x", noise_sd = 0.1}
                filter.kind = "kf"
                """)
            .model();
    List<GainRow> rows = Designer.design(slow).gains().blocks().get(0).schedule();
    assertThat(rows.get(rows.size() - 1).from()).isGreaterThan(200_000);
    assertThat(rows.stream().mapToInt(GainRow::size).sum())
        .isLessThanOrEqualTo(BlockGains.MAX_TABLE_NUMBERS);
  }
}
