package dev.steadygain.replay;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.steadygain.model.Model;
import dev.steadygain.model.ModelFile;
import dev.steadygain.reference.ColouredNoise;
import dev.steadygain.reference.KalmanPass;
import dev.steadygain.replay.SensorVerdict.Grade;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ModelCheckTest {
  private static final ModelFile FILE =
      ModelFile.parse(
          "test.toml",
          """
          rate = 10
          [parameters]
          scale = 1
          wander = 1
          push = 0
          colour = 0
          [state.x]
          drift = "push - x"
          noise = "scale*wander"
          initial = 0
          initial_sd = 0.7
          [sensor.z]
          reads = "x"
          noise_sd = "scale"
          noise_correlation = "colour"
          """);

  private static ModelCheck check(Model assumed, double[][] rows) {
    KalmanPass filter = new KalmanPass(ColouredNoise.asStates(assumed));
    ModelCheck check = new ModelCheck(assumed, filter, null);
    for (int k = 0; k < rows.length; k++) {
      filter.step(rows[k]);
      check.note(k / assumed.rate(), rows[k]);
    }
    return check;
  }

  @ParameterizedTest
  @CsvSource({
    "scale,1,FITS,show no pattern",
    "scale,2,MISFITS,times as far",
    "scale,0.5,CAUTIOUS,stray only",
    "wander,5,MISFITS,follow a pattern",
    "push,2,MISFITS,mostly above",
    "colour,0.7,MISFITS,at a lag of 1"
  })
  void namesHowTheTruthDiffers(String parameter, double truth, Grade grade, String phrase) {
    ModelCheck check =
        check(FILE.model(), Simulated.rows(FILE.model(Map.of(parameter, truth)), 0, 5000));
    assertThat(check.grade()).isEqualTo(grade);
    assertThat(String.join("\n", check.verdicts().get(0).findings())).contains(phrase);
  }

  @Test
  void allowsForNoiseThatTheModelSaysIsCorrelated() {
    Model model = FILE.model(Map.of("colour", 0.9));
    assertThat(check(model, Simulated.rows(model, 0, 5000)).grade()).isEqualTo(Grade.FITS);
  }

  /** The tests' levels add up to about 0.003, or 1.2 in 400; seven would be a one in 4000 event. */
  @Test
  void seldomDoubtsATrueModelOnAShortLog() {
    Model model = FILE.model();
    assertThat(
            IntStream.range(0, 400)
                .filter(
                    path -> check(model, Simulated.rows(model, path, 100)).grade() != Grade.FITS)
                .count())
        .isLessThan(7);
  }

  @Test
  void pointsOutGlitchesAndDoesNotJudgeAFewSamples() {
    double[][] rows = Simulated.rows(FILE.model(), 0, 5000);
    for (int k = 100; k < rows.length; k += 200) {
      rows[k][0] += 9;
    }
    assertThat(String.join("\n", check(FILE.model(), rows).verdicts().get(0).findings()))
        .contains("set a gate");
    assertThat(check(FILE.model(), Simulated.rows(FILE.model(), 0, 10)).grade())
        .isEqualTo(Grade.UNCHECKED);
  }

  @Test
  void batchedCorrelationsEqualTheirDefinition() {
    double[] values = new Random(1).doubles(2500).toArray();
    Innovations seen = new Innovations();
    for (double value : values) {
      seen.add(value);
    }
    for (int lag = 1; lag <= Innovations.LAGS; lag++) {
      assertThat(seen.correlation(lag))
          .isCloseTo(product(values, lag) / product(values, 0), within(1e-12));
    }
  }

  private static double product(double[] values, int lag) {
    return IntStream.range(lag, values.length).mapToDouble(i -> values[i] * values[i - lag]).sum();
  }
}
