package dev.steadygain.theory;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Map;
import org.assertj.core.data.Percentage;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The published examples with one state, against figures from a separate implementation. */
class OneStateTest {
  private static final Percentage SIX_DIGITS = withinPercentage(1e-4);

  @ParameterizedTest
  @CsvSource({
    "0.2,  0.004794685, 0.04315216, 0.07627338, 0.0431, 0.0435, 0.0003",
    "0.1,  0.004443691, 0.03999321, 0.0535945,  0.0401, 0.0402, 0.0002",
    "0.05, 0.004283882, 0.03855494, 0.04469164, 0.0387, 0.0387, 0.0002"
  })
  void weaklyNonlinear(
      double eps,
      double bofGain,
      double bofUpper,
      double sskfUpper,
      double bofMse,
      double sskfMse,
      double error) {
    Experiment model = Experiment.example("weakly-nonlinear").with("eps", eps);
    Figures bof = model.design("bof");
    assertThat(bof.lower(0)).isCloseTo(0.03720186, SIX_DIGITS);
    assertThat(bof.gain(0, 0)).isCloseTo(bofGain, SIX_DIGITS);
    assertThat(bof.upper(0)).isCloseTo(bofUpper, SIX_DIGITS);
    Figures sskf = model.design("sskf");
    assertThat(sskf.gain(0, 0)).isCloseTo(0.004133539, SIX_DIGITS);
    assertThat(sskf.upper(0)).isCloseTo(sskfUpper, SIX_DIGITS);

    Map<String, Figures> simulated = model.simulate("bof,sskf", 2000, 10);
    simulated.get("bof").assertMse(0, bofMse, error);
    simulated.get("sskf").assertMse(0, sskfMse, error);
  }

  @ParameterizedTest
  @CsvSource({
    "0.3,   1000, 0.2995004,   0.4023072,   0.003327782, 0.4276441,   0.690403",
    "0.1,   1000, 0.09950125,  0.1098901,   0.009950125, 0.1105018,   0.1625074",
    "0.05,  1000, 0.0495025,   0.05201294,  0.019801,    0.05208198,  0.07008781",
    "0.05,  5,    0.0118034,   0.01193432,  0.9442719,   0.01196476,  0.01301427",
    "0.001, 100,  9.901951e-5, 9.902929e-5, 0.9901951,   9.902938e-5, 9.934678e-5"
  })
  void lowNoiseBounds(
      double eps, double rate, double lower, double bof, double gain, double cgbof, double linear) {
    Experiment model = lowNoise(eps, rate);
    assertThat(model.design("bof").upper(0)).isCloseTo(bof, SIX_DIGITS);
    Figures constant = model.design("cgbof");
    assertThat(constant.lower(0)).isCloseTo(lower, SIX_DIGITS);
    assertThat(constant.gain(0, 0)).isCloseTo(gain, SIX_DIGITS);
    assertThat(constant.upper(0)).isCloseTo(cgbof, SIX_DIGITS);
    Figures driftless = model.design("linear");
    assertThat(driftless.gain(0, 0)).isCloseTo(gain, SIX_DIGITS);
    assertThat(driftless.upper(0)).isCloseTo(linear, SIX_DIGITS);
  }

  /** The last row's error is that of rounding to two digits. */
  @ParameterizedTest
  @CsvSource({
    "0.3,   1000, 0.323,  0.315,  0.003,  0.441,  0.005",
    "0.1,   1000, 0.1010, 0.1007, 0.0006, 0.1152, 0.0007",
    "0.05,  1000, 0.0498, 0.0498, 0.0002, 0.0534, 0.0002",
    "0.05,  5,    0.0118, 0.0117, 0.0001, 0.0119, 0.0001",
    "0.001, 100,  9.9e-5, 9.9e-5, 3e-7,   9.9e-5, 3e-7"
  })
  void lowNoiseErrors(
      double eps,
      double rate,
      double bof,
      double cgbof,
      double error,
      double linear,
      double linearError) {
    Map<String, Figures> simulated =
        lowNoise(eps, rate).simulate("bof,cgbof,linear", rate < 1000 ? 2000 : 500, 4);
    simulated.get("bof").assertMse(0, bof, error);
    simulated.get("cgbof").assertMse(0, cgbof, error);
    simulated.get("linear").assertMse(0, linear, linearError);
  }

  /** The bounds squeeze MSE/ε to 1: as fast as ε, or as √ε where the drift is ignored. */
  @ParameterizedTest
  @ValueSource(strings = {"bof", "cgbof", "linear"})
  void errorTendsToEpsilon(String kind) {
    for (double eps : new double[] {0.1, 0.01, 0.001}) {
      Experiment model = lowNoise(eps, 100 / eps);
      Figures design = model.design(kind);
      double sampling = 0.0051;
      assertThat(design.lower(0) / eps).isBetween(1 - sampling, 1.0);
      assertThat(design.upper(0) / eps)
          .isBetween(1 - sampling, kind.equals("linear") ? 1 + 2 * Math.sqrt(eps) : 1 + 2 * eps);
      model.simulate(kind, 200, 30 * eps).get(kind).assertBetweenBounds(0);
    }
  }

  private static Experiment lowNoise(double eps, double rate) {
    return Experiment.example("low-noise").with("eps", eps).with("rate", rate);
  }

  @Test
  void aFadingNonlinearityEndsAtTheKalmanVariance() {
    Experiment model =
        Experiment.of(
            """
            rate = 20
            [state.x]
            drift = "-x + 0.8*exp(-t)*sin(x)"
            noise = 1
            initial = 0
            initial_sd = 1
            [sensor.z]
            reads = "x + 0.5*exp(-t)*tanh(x)"
            noise_sd = 1
            """);
    double decay = Math.exp(-2.0 / 20);
    double kalman = 1;
    for (int i = 0; i < 1000; i++) {
      double predicted = decay * kalman + (1 - decay) / 2;
      kalman = predicted / (predicted + 1);
    }
    for (Map.Entry<String, Figures> entry : model.simulate("bof,kf,sskf", 1000, 30).entrySet()) {
      Figures design = model.design(entry.getKey());
      assertThat(design.lower(0)).isCloseTo(kalman, withinPercentage(0.01));
      assertThat(design.upper(0)).as(entry.getKey()).isCloseTo(kalman, withinPercentage(0.01));
      entry.getValue().assertMse(0, kalman, 0);
    }
  }

  @Test
  void aWideConeLeadsAwayFromTheBoundOptimalFilter() {
    Experiment model = Experiment.example("two-wells");
    Map<String, Figures> simulated = model.simulate("auto,bof,smmsf", 12_000, 10);
    assertThat(simulated.get("auto").json().get("chosen").getAsString()).isNotEqualTo("bof");
    assertThat(simulated.get("auto").mse(0)).isLessThan(1.5);
    simulated.get("smmsf").assertMse(0, 1.20, 0.07);
    simulated.get("bof").assertMse(0, 7.6, 0.05);

    Figures bof = model.design("bof");
    assertThat(bof.lower(0)).isCloseTo(0.471, within(0.0005));
    assertThat(bof.upper(0)).isCloseTo(14.7, within(0.05));
    assertThat(model.prose("design", "--filter", "bof"))
        .contains("another filter may do much better");
    model.simulate("optimal", 120, 10).get("optimal").assertMse(0, 0.64, 0.03);
  }
}
