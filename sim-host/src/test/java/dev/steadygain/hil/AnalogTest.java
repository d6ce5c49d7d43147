package dev.steadygain.hil;

import static dev.steadygain.hil.Plans.check;
import static dev.steadygain.hil.Plans.failures;
import static org.assertj.core.api.Assertions.assertThat;

import dev.steadygain.gains.Gains;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.Test;

/** The analog loop's verdict on good and bad wiring. */
class AnalogTest {
  private static final String ANALOG = "--mode analog --duration 10 --buffer 10";
  private static final Gains PAIR =
      Plans.gains(
          Plans.LEVEL
              + """
              state.heat = {drift = "20 - heat", noise = 1, initial = 20, initial_sd = 1}
              sensor.diode = {reads = "heat", noise_sd = 0.2, convert = "40 - 10*volts", channel = 1}
              """);

  private static HilVerdict run(String options, Breadboard board) throws Exception {
    return ThreadPeer.run(Plans.of(PAIR, options), ThreadPeer.device(board));
  }

  private static Breadboard withFirstPin(DoubleUnaryOperator volts) {
    return new Breadboard(
        (pin, outputs) -> pin == 0 ? volts.applyAsDouble(outputs[0]) : outputs[pin]);
  }

  @Test
  void soundWiresPassEveryCheckAndTheConvertersAreReleased() throws Exception {
    Breadboard board = Breadboard.straight();

    assertThat(run(ANALOG, board).checks())
        .hasSize(7)
        .allMatch(check -> check.result() == Check.Result.PASSED);
    assertThat(board.released).isTrue();
  }

  @Test
  void crossedWiresFailBothLoopsThoughTheArithmeticAgrees() throws Exception {
    HilVerdict verdict = run(ANALOG, new Breadboard((pin, outputs) -> outputs[1 - pin]));

    assertThat(failures(verdict))
        .contains("loop of probe", "loop of diode")
        .doesNotContain("agreement");
  }

  @Test
  void aLooseWireIsNamed() throws Exception {
    HilVerdict verdict = run(ANALOG, withFirstPin(volts -> 0));

    assertThat(failures(verdict)).containsExactly("loop of probe");
    assertThat(check(verdict, "loop of probe").detail())
        .contains("DAC output 0 to ADC channel 0", "the ADC read 0.0000 V");
  }

  @Test
  void anInputThatFloatsAtTheSignalsMeanFails() throws Exception {
    assertThat(failures(run(ANALOG, withFirstPin(volts -> 1.65)))).contains("loop of probe");
  }

  @Test
  void aWrongReferenceFailsTheLoopAndIfToleratedStillSpoilsTheEstimate() throws Exception {
    assertThat(failures(run(ANALOG, withFirstPin(volts -> 1.02 * volts))))
        .contains("loop of probe");
    assertThat(
            failures(run(ANALOG + " --loop-tolerance 0.04", withFirstPin(volts -> 1.02 * volts))))
        .containsExactly("accuracy of level");
  }

  @Test
  void aDeadAdcFails() throws Exception {
    Check loop = check(run(ANALOG, withFirstPin(volts -> Double.NaN)), "loop of probe");

    assertThat(loop.failed()).isTrue();
    assertThat(loop.detail()).contains("A converter failed");
  }

  @Test
  void injectedFaultsAreNotBlamedOnTheWires() throws Exception {
    HilVerdict verdict = run(ANALOG + " --dropouts 10 --spikes 2 --stuck 1", Breadboard.straight());

    assertThat(failures(verdict)).isEmpty();
  }

  @Test
  void feedbackClosesThroughTheLoop() throws Exception {
    Path example = Path.of(System.getProperty("steadygain.root"), "config/examples/feedback.toml");
    HilPlan plan = Plans.of(Plans.gains(Files.readString(example)), ANALOG);

    assertThat(ThreadPeer.run(plan, ThreadPeer.device(Breadboard.straight())).checks())
        .allMatch(check -> check.result() == Check.Result.PASSED);
  }
}
