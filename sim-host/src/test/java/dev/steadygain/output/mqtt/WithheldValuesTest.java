package dev.steadygain.output.mqtt;

import static org.assertj.core.api.Assertions.assertThat;

import dev.steadygain.design.Designer;
import dev.steadygain.filter.Filter;
import dev.steadygain.gains.Gains;
import dev.steadygain.model.Model;
import dev.steadygain.model.ModelFile;
import dev.steadygain.output.Row;
import dev.steadygain.output.Status;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Which estimates outlive which sensors, in one block of designed gains. */
class WithheldValuesTest {
  private static final Gains GAINS =
      Designer.design(
              ModelFile.parse(
                      "scale.toml",
                      """
                      rate = 10
                      input.heater = {range = [0, 1]}
                      state.mass = {drift = "flow", noise = 0.1}
                      state.flow = {noise = 1}
                      state.heat = {drift = "heater - heat", noise = 1}
                      sensor.cell = {reads = "mass + 0.1*heat", noise_sd = 1}
                      sensor.near = {reads = "heat", noise_sd = 1}
                      sensor.slow = {reads = "heat", noise_sd = 1, every = 4}
                      """)
                  .model())
          .gains();

  @ParameterizedTest
  @CsvSource({
    "'', '', mass flow heat",
    "near, '', mass flow heat",
    "cell, '', heat",
    "cell near slow, '', ''",
    "heater, '', ''",
    "'', heater, mass flow heat",
    "'', slow, ''"
  })
  void anEstimateNeedsASensorThatKnowsOfIt(String dead, String atRail, String published) {
    Model model = GAINS.model();
    Filter filter = Filter.of(GAINS);
    List<String> channels = filter.channels();
    Row row = new Row(model);
    double[] samples = new double[channels.size()];
    int[] faults = new int[samples.length];
    // The last tick is one at which the slow sensor has no sample.
    for (int tick = 0; tick < 62; tick++) {
      for (int i = 0; i < samples.length; i++) {
        boolean due = !channels.get(i).equals("slow") || tick % 4 == 0;
        boolean comes = due && (tick < 20 || !dead.contains(channels.get(i)));
        samples[i] = comes ? 0.5 + tick * 1e-3 : Double.NaN;
        faults[i] = comes && atRail.equals(channels.get(i)) ? Status.RAIL.bit() : 0;
      }
      filter.step(samples);
      row.fill(samples, faults, filter);
    }

    new PublishedValues(GAINS, false).apply(row);

    assertThat(
            IntStream.range(0, 3)
                .filter(state -> !Double.isNaN(row.estimate(state)))
                .mapToObj(model.stateNames()::get)
                .collect(Collectors.joining(" ")))
        .isEqualTo(published);
  }
}
