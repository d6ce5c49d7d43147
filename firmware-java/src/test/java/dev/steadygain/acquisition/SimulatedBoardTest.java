package dev.steadygain.acquisition;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.steadygain.cli.device.Walks;
import dev.steadygain.gains.Gains;
import dev.steadygain.output.Status;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class SimulatedBoardTest {
  private final double[] sample = new double[1];
  private final int[] faults = new int[1];

  private double sample(SimulatedBoard board, long tick) {
    board.sample(tick, sample, faults);
    return sample[0];
  }

  @Test
  void samplesAreQuantisedAndClippedAsByTheChip() {
    // A code is 0.25 of a unit, and the range is from -128 to 127.75.
    Gains gains = Walks.one(100, "convert = \"62.5*volts - 128\"\n" + Walks.MCP3008);
    SimulatedBoard board = new SimulatedBoard(gains, 1);
    Rails rails = new Rails(gains.model());
    List<Long> codesAtRails = new ArrayList<>();
    for (int tick = 0; tick < 200_000; tick++) {
      double code = (sample(board, tick) + 128) * 4;
      long nearest = Math.round(code);
      int[] asReplayed = {0};
      rails.flag(sample, asReplayed);
      boolean atRail = nearest == 0 || nearest == 1023;
      if (Math.abs(code - nearest) > 1e-9
          || nearest < 0
          || nearest > 1023
          || (Math.abs(board.plant().truth(0)) > 140 && !atRail)
          || faults[0] != (atRail ? Status.RAIL.bit() : 0)
          || asReplayed[0] != faults[0]) {
        throw new AssertionError("Code " + code + " with faults " + faults[0] + " at " + tick);
      }
      if (atRail) {
        codesAtRails.add(nearest);
      }
    }
    assertThat(codesAtRails.size()).isBetween(1, 199_000);
  }

  @Test
  void noiseSdIsAllOfTheNoiseQuantisationIncluded() {
    // A code is 1.6 units, so rounding alone has a variance of 0.21.
    Gains gains = Walks.one(100, "convert = \"400*(volts - 2.048)\"\n" + Walks.MCP3008);
    SimulatedBoard board = new SimulatedBoard(gains, 1);
    int count = 20_000;
    double squares = 0;
    for (int tick = 0; tick < count; tick++) {
      squares += Math.pow(sample(board, tick) - board.plant().truth(0), 2);
    }
    assertThat(squares / count).isCloseTo(1, within(4 * Math.sqrt(2.0 / count)));
  }

  @Test
  void aStateWithNoInitialValueStartsOffTheRails() {
    Gains gains =
        Walks.of(
            "rate = 100\nstate.x = {noise = 1}\nsensor.z = {reads = \"x\", noise_sd = 0.001}\n"
                + Walks.MCP3008);
    assertThat(sample(new SimulatedBoard(gains, 1), 0)).isCloseTo(2.048, within(0.01));
  }

  @Test
  void aSeedFixesEachSampleWhicheverTicksAreMissed() {
    Gains gains = Walks.one(100, "");
    SimulatedBoard punctual = new SimulatedBoard(gains, 7);
    SimulatedBoard late = new SimulatedBoard(gains, 7);
    for (int tick = 0; tick < 5; tick++) {
      sample(punctual, tick);
      late.miss(tick, sample, faults);
    }

    assertThat(faults[0]).isEqualTo(Status.MISSED.bit());
    assertThat(sample(late, 5))
        .isEqualTo(sample(punctual, 5))
        .isNotEqualTo(sample(new SimulatedBoard(gains, 8), 5));
  }

  @Test
  void aConvertThatCannotBeUndoneIsRefused() {
    Gains gains = Walks.one(100, "convert = \"(volts - 2)^2\"\n" + Walks.MCP3008);

    assertThatThrownBy(new SimulatedBoard(gains, 1)::check)
        .hasMessageContaining("must only rise or only fall");
  }
}
