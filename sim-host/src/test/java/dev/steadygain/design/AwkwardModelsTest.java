package dev.steadygain.design;

import static dev.steadygain.theory.Experiment.SPREAD;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import dev.steadygain.design.TrueProcess.Measured;
import dev.steadygain.design.analysis.Resolutions;
import dev.steadygain.error.InputException;
import dev.steadygain.filter.Filter;
import dev.steadygain.gains.Gains;
import dev.steadygain.model.FilterKind;
import dev.steadygain.model.Model;
import dev.steadygain.model.ModelFile;
import dev.steadygain.theory.Experiment;
import dev.steadygain.theory.Figures;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.SplittableRandom;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Models on which a certificate is easily false or a pick harmful, against a separate truth. */
class AwkwardModelsTest {
  private record Designed(String toml, Model model, Design design) {
    static Designed of(String toml) {
      Model model = ModelFile.parse("model.toml", toml).model();
      return new Designed(toml, model, Designer.design(model));
    }

    static Designed named(String name) {
      return of(read(name));
    }

    Gains gains() {
      return design.gains();
    }

    Gains gains(FilterKind kind) {
      return new Designer(model, Resolutions.IDEAL).trial(kind).gains();
    }

    String prose() {
      return new Certificate(design).text().replaceAll("\\s+", " ");
    }

    JsonObject json() {
      return JsonParser.parseString(new Certificate(design).json()).getAsJsonObject();
    }

    TrueProcess truth() {
      return new TrueProcess(model);
    }

    /** Returns the setting that the certificate advises. */
    String advice(String pattern) {
      Matcher found = Pattern.compile(pattern).matcher(prose());
      assertThat(found.find()).as(prose()).isTrue();
      return found.group();
    }

    void assertBounded(TrueProcess truth, int ticks) {
      Measured error = truth.measure(gains(), 40, ticks, 1);
      for (int i = 0; i < model.states().size(); i++) {
        assertThat(error.above(i, gains().upper()[i])).isLessThan(SPREAD);
      }
    }
  }

  private static String read(String name) {
    try (InputStream file = AwkwardModelsTest.class.getResourceAsStream(name + ".toml")) {
      return new String(file.readAllBytes(), StandardCharsets.UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Test
  void theIntegratorHoldsWhereALateInputTakesTheState() {
    Designed late = Designed.named("integrator-signal");
    late.assertBounded(late.truth(), 8000);
  }

  @Test
  void aStartAnywhereHasNoBoundUntilItHasARange() {
    Designed open = Designed.named("integrator-no-initial");
    assertThat(open.gains().upper()[0]).isNaN();
    assertThat(open.gains(FilterKind.CGBOF).upper()[0]).isNaN();
    assertThat(open.prose()).contains("Give state.x a range");
    Designed ranged =
        Designed.of(open.toml().replace("noise = 0.05", "noise = 0.05\nrange = [-400, 400]"));
    ranged.assertBounded(ranged.truth().startingOutTo(380), 400);
  }

  @Test
  void theKalmanFilterFollowsAFastForcingThatStartsLate() {
    Designed forced =
        Designed.of(
            """
            rate = 10
            input.u = {}
            sensor.z = {reads = "x", noise_sd = 0.5}
            [state.x]
            drift = "-u*u*x + 50*clamp(t - 20, 0, 1)*sin(40*t)"
            noise = 0.01
            initial = 0
            initial_sd = 0.1
            """);
    assertThat(forced.prose()).contains("the exact Kalman filter");
    Measured error = forced.truth().measure(forced.gains(), 60, 800, 1);
    assertThat(error.above(0, error.reported()[0])).isLessThan(SPREAD);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", ", range = [-176, 176]"})
  void thePickSuitsWhereALateSignalMakesTheDriftStiff(String range) {
    Designed driven =
        Designed.of(
            """
            rate = 13
            input.u.signal = "5000*clamp(t - 40, 0, 1)*sin(2*t)"
            state.x = {drift = "u - 0.00124*x^3", noise = 0.55%s}
            sensor.z = {reads = "x", noise_sd = 0.6}
            """
                .formatted(range));
    Measured error = driven.truth().measure(driven.gains(), 10, 1200, 1);
    assertThat(error.rms(0)).isLessThan(0.1).isLessThan(1.5 * Math.sqrt(error.reported()[0]));
  }

  @Test
  void anInputOfUnknownSizeRulesOutAFilterThatDropsTheCurve() {
    Designed driven =
        Designed.of(
            """
            rate = 66
            input.u = {}
            state.x = {drift = "u - 0.0257*x^3", noise = 3, range = [-49, 49]}
            sensor.z = {reads = "x", noise_sd = 1.9}
            """);
    double rawSample = 1.9;
    assertThat(driven.truth().drivenOutTo(2000).measure(driven.gains(), 10, 1000, 1).rms(0))
        .isLessThan(rawSample / 2);
  }

  @Test
  void aDriftThatIsNotPeriodicIsNamedAndLeftOutOfTheFilter() {
    Designed turning = Designed.named("period-drift");
    assertThat(turning.gains().upper()[0]).isNaN();
    assertThat(turning.gains().lower()[0]).isNaN();
    assertThat(turning.prose()).contains("state.x.drift is not periodic in x");
    double rawSample = 3;
    assertThat(turning.truth().measure(turning.gains(), 20, 1000, 1).rms(0)).isLessThan(rawSample);
  }

  @Test
  void aCostlyGateTakesTheBoundAndTheAdvisedOneGivesItBack() {
    Designed narrow = Designed.named("gate-3");
    assertThat(narrow.gains().upper()[0]).isNaN();
    Designed wide = Designed.of(narrow.toml().replace("gate = 3", narrow.advice("gate = \\d+")));
    wide.assertBounded(wide.truth(), 5000);
  }

  @Test
  void theBoundAllowsForANarrowGateOnASmoothFilter() {
    Designed smooth =
        Designed.of(
            """
            rate = 10
            state.x = {noise = 0.05, initial = 0, initial_sd = 0.1}
            sensor.z = {reads = "x", noise_sd = 0.5}
            filter.gate = 2
            """);
    Measured error = smooth.truth().measure(smooth.gains(), 100, 20_000, 1);
    assertThat(error.above(0, smooth.gains().upper()[0])).isLessThan(SPREAD);
    assertThat(error.above(0, smooth.gains().lower()[0])).isGreaterThan(SPREAD);
  }

  @Test
  void aRangeThatTheModelLeavesTakesTheBoundAndTheAdvisedOneGivesItBack() {
    Designed tight = Designed.named("range-3sd");
    assertThat(tight.gains().upper()[0]).isNaN();
    String range = "range = \\[[^]]*]";
    Designed wide = Designed.of(tight.toml().replaceAll(range, tight.advice(range)));
    wide.assertBounded(wide.truth(), 5000);
  }

  @Test
  void aSlowRampThatSurelyLeavesItsRangeHasNoBound() {
    String ramp =
        """
        rate = 10
        state.x = {drift = "0.02", noise = 0.01, initial = 0, range = [-5, %s]}
        sensor.z = {reads = "x", noise_sd = 0.05}
        """;
    Designed closed = Designed.of(ramp.formatted(5));
    assertThat(closed.gains().upper()[0]).isNaN();
    assertThat(closed.prose()).contains("Its drift goes on pushing");
    Designed open = Designed.of(ramp.formatted("inf"));
    open.assertBounded(open.truth(), 5000);
  }

  @Test
  void aRangeThatHoldsTheStateInLeavesNoLowerBound() {
    Designed held = Designed.named("range-half");
    assertThat(held.gains().lower()[0]).isNaN();
    held.assertBounded(held.truth().reflecting(), 1000);
  }

  @ParameterizedTest
  @CsvSource({"pick-input, 0, 0.110", "pick-no-initial, 2.5, 0.026"})
  void thePickIsNoWorseThanTheProvenFilter(String name, double start, double provenError) {
    Designed model = Designed.named(name);
    List<Measured> errors =
        model
            .truth()
            .startingOutTo(start, 0)
            .measure(List.of(model.gains(), model.gains(FilterKind.BOF)), 40, 1000, 1);
    assertThat(errors.get(0).rms(0)).isLessThan(provenError).isLessThan(errors.get(1).rms(0));
  }

  @Test
  void thePickUsesEveryInput() {
    Designed gravity = Designed.named("pick-drops-input");
    Measured error = gravity.truth().startingOutTo(1, 1, 1).measure(gravity.gains(), 40, 1000, 1);
    for (int i = 0; i < 3; i++) {
      assertThat(Math.abs(error.above(i, error.reported()[i]))).isLessThan(SPREAD);
      assertThat(error.above(i, gravity.gains().upper()[i])).isNegative();
    }
  }

  @Test
  void thePickFollowsANoiseThatVariesInTime() {
    Designed flight = Designed.named("pick-ignores-time");
    List<Measured> errors =
        flight
            .truth()
            .measure(List.of(flight.gains(), flight.gains(FilterKind.SSKF)), 100, 400, 900, 1);
    assertThat(errors.get(0).above(0, errors.get(0).reported()[0])).isLessThan(SPREAD);
    assertThat(errors.get(0).rms(0)).isLessThan(errors.get(1).rms(0) / 5);
    assertThat(flight.prose()).contains("once the model has stopped changing with t");
  }

  @Test
  void theStartOfStatesThatOnlyAnInputCouplesIsSoonForgotten() {
    Designed coupled =
        Designed.of(
            """
            rate = 20
            input.u.range = [0.5, 1.7]
            state.x = {drift = "1.4*(u*y - 0.1*x)", noise = 1}
            state.y = {drift = "-1.4*(u*x + 0.1*y)", noise = 1}
            sensor.z = {reads = "x", noise_sd = 0.1}
            """);
    List<Measured> errors =
        coupled
            .truth()
            .measure(
                List.of(coupled.gains(FilterKind.BOF), coupled.gains(FilterKind.EKF)), 40, 400, 1);
    assertThat(errors.get(0).rms(1)).isLessThan(1.2 * errors.get(1).rms(1));
  }

  @ParameterizedTest
  @ValueSource(strings = {"slow-design", "slow-follower", "amplitude-phase"})
  void aGainThatMustFollowTheStateGetsEkfAndASimulatedFigure(String name) {
    Designed model = Designed.named(name);
    JsonObject json = model.json();
    assertThat(json.get("filter").getAsString()).isEqualTo("ekf");
    assertThat(json.get("notes").toString()).contains("must follow the state", "not a bound");
    assertThat(json.getAsJsonArray("simulated"))
        .allSatisfy(figure -> assertThat(figure.getAsDouble()).isPositive());
  }

  @Test
  void aTurningPhaseShowsAllThreeStates() {
    Filter filter = Filter.of(Designed.named("amplitude-phase").gains());
    SplittableRandom random = new SplittableRandom(1);
    for (int tick = 0; tick < 4000; tick++) {
      double phase = 1 + 2 * Math.PI * 50 * tick / 2000;
      filter.step(0.3 + Math.sqrt(2) * 5 * Math.sin(phase) + 0.06 * random.nextGaussian());
    }
    assertThat(filter.estimate(0)).isCloseTo(0.3, within(SPREAD * filter.sd(0)));
    assertThat(filter.estimate(1)).isCloseTo(5, within(SPREAD * filter.sd(1)));
    assertThat(filter.sd(1)).isLessThan(0.2);
  }

  @Test
  void aliasingIsNamedWithARateThatWorks() {
    String hum = read("hum");
    assertThatThrownBy(() -> Designed.of(hum.replace("rate = 1000", "rate = 100")))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("samples look constant", "such as 128");
    assertThat(Designed.of(hum.replace("rate = 1000", "rate = 128")).gains().upper()[0]).isFinite();
    assertThatThrownBy(() -> Designed.of(hum + "every = 20\n"))
        .hasMessageContainingAll("samples look constant", "every = 20");
  }

  @Test
  void statesThatNoInputSeparatesAreRefused() {
    String pair =
        """
        rate = 10
        input.u.range = [1, 2]
        state.a.noise = 0.01
        state.b.noise = 0.01
        sensor.z = {reads = "%s", noise_sd = 0.01}
        """;
    assertThatThrownBy(() -> Designed.of(pair.formatted("u*(a + b)")))
        .hasMessageContaining("cannot be told apart");
    assertThat(Designed.of(pair.formatted("u*a + b")).prose()).contains("the exact Kalman filter");
  }

  @Test
  void aStepIsNotOkUntilTheSamplesDetermineEachState() {
    Filter filter = Filter.of(Designed.named("lag").gains());
    filter.step(19.9);
    assertThat(filter.ok()).isFalse();
    assertThat(filter.estimate(1)).isCloseTo(19.9, within(1e-6));
    filter.step(19.9);
    assertThat(filter.estimate(0)).isCloseTo(19.9, within(1e-3));
    assertThat(filter.ok()).isTrue();
  }

  @Test
  void aSlowLevelStartsAsTheMeanOfItsSamples() {
    Filter filter =
        Filter.of(
            Designed.of("rate = 10\nstate.x.noise = 1e-4\nsensor.z = {reads = 'x', noise_sd = 0.5}")
                .gains());
    SplittableRandom random = new SplittableRandom(1);
    double sum = 0;
    for (int tick = 0; tick < 100; tick++) {
      double sample = 20 + 0.5 * random.nextGaussian();
      sum += sample;
      filter.step(sample);
    }
    assertThat(filter.estimate(0)).isCloseTo(sum / 100, within(1e-4));
    assertThat(filter.sd(0)).isCloseTo(0.05, withinPercentage(1));
  }

  @Test
  void aTotalAddsUpAndItsErrorGrowsAsStated() {
    Designed total = Designed.named("total");
    Filter filter = Filter.of(total.gains());
    for (int tick = 0; tick <= 3600; tick++) {
      filter.step(tick >= 10 && tick < 20 ? 3600 : 0);
    }
    assertThat(filter.estimate(0)).isCloseTo(10, within(1e-3));
    // Between two samples the power is a Brownian bridge, whose integral has a variance of σ²/12.
    assertThat(filter.sd(0)).isCloseTo(500 / Math.sqrt(12) / 60, withinPercentage(0.1));
    assertThat(total.prose()).contains("as the square root of the time", "2.41 after an hour");
  }

  @Test
  void aTotalOfTwoWanderingFactorsHasAnErrorInProportionToTheTime() {
    assertThat(
            Designed.of(
                    """
                    rate = 10
                    state.wh = {drift = "v*i/3600", initial = 0}
                    state.v.noise = 0.1
                    state.i.noise = 1
                    sensor.volts_read = {reads = "v", noise_sd = 0.1}
                    sensor.amps_read = {reads = "i", noise_sd = 0.1}
                    """)
                .prose())
        .contains("wh, so its error grows in proportion to the time");
  }

  @Test
  void aModelWithNoSensorGivesTheTrueRmsOfASquareWave() {
    Filter filter = Filter.of(Designed.named("no-sensor").gains());
    for (int tick = 0; tick < 20_000; tick++) {
      filter.step(tick % 40 < 20 ? 4.5 : -1.5);
    }
    assertThat(Math.sqrt(filter.estimate(1))).isCloseTo(3, withinPercentage(0.5));
  }

  @Test
  void aCreepingEncoderIsWarnedOfWithAFigureThatHolds() {
    Designed encoder =
        Designed.of(
            """
            rate = 100
            state.x = {noise = 0.2, initial = 0, initial_sd = 1}
            sensor.z = {reads = "x", noise_sd = 0.01, resolution = 1}
            """);
    Measured error = encoder.truth().measure(encoder.gains(), 40, 2000, 1);
    assertThat(error.above(0, error.reported()[0])).isGreaterThan(SPREAD);
    assertThat(error.above(0, encoder.json().getAsJsonArray("upper").get(0).getAsDouble()))
        .isNegative();
    assertThat(encoder.prose())
        .contains("_sd holds only while the reading moves by a step")
        .doesNotContain("WARNING", "wider gate");
    assertThat(error.rms(0))
        .isLessThan(Double.parseDouble(encoder.advice("(?<=can reach )\\d+\\.\\d+")));
  }

  @Test
  void aLateSignalThatTakesAStateOutOfItsRangeLeavesNoBoundUntilTheRangeIsWider() {
    Designed late =
        Designed.of(
            """
            rate = 10
            input.u.signal = "5*clamp(t - 900, 0, 1)"
            state.x = {drift = "u - x", noise = 0.1, initial = 0, range = [-3, 3]}
            sensor.z = {reads = "x", noise_sd = 0.05}
            """);
    assertThat(late.gains().upper()[0]).isNaN();
    Designed wider =
        Designed.of(late.toml().replace("range = [-3, 3]", late.advice("range = \\[.*?]")));
    assertThat(wider.gains().upper()[0]).isFinite();
    wider.assertBounded(wider.truth(), 20_000);
  }

  @Test
  void aBoundThatLeavesOutAPassingNoiseSaysSo() {
    String model =
        """
        rate = 10
        state.x = {drift = "-0.1*x", noise = "0.02 + 2*exp(-((t - 20)/3)^2)", initial = 0}
        sensor.z = {reads = "x", noise_sd = 0.5}
        """;
    assertThat(Designed.of(model).json().get("assumptions").toString())
        .contains("stopped changing with t");
    assertThat(Designed.named("gate-3").prose()).doesNotContain("stopped changing with t");
  }

  @Test
  void aModelThatRunsAwayOnMadeUpInputsAsksForTheirRange() {
    Designed open =
        Designed.of(
            """
            rate = 10
            input.u = {}
            state.x = {drift = "1 - u*x", noise = 0.5, initial = 0, initial_sd = 0.1}
            sensor.z = {reads = "x", noise_sd = 0.3}
            """);
    assertThat(open.prose()).contains("Give input.u a range").doesNotContain("loses the state");
  }

  @Test
  void aSlowSensorsBoundIsThatOfItsWorstTick() {
    Designed slow =
        Designed.of("rate = 10\nstate.x.noise = 1\nsensor.z = {reads='x', noise_sd=1, every=10}");
    assertThat(slow.gains().upper()[0]).isCloseTo(1.518034, within(1e-6));
    Measured worst = slow.truth().measure(List.of(slow.gains()), 4000, 99, 100, 1).get(0);
    assertThat(Math.abs(worst.above(0, 1.518034))).isLessThan(SPREAD);
  }

  @Test
  void twoSensorsOfOneStateSurviveABoundThatRunsAway() {
    Designed pair =
        Designed.of(
            """
            rate = 32.1
            state.x.drift = "6.42*y"
            state.y = {drift = "-1.86*(y - 0.292*sin(x))", noise = 0.709}
            sensor.z = {reads = "x", noise_sd = 0.341}
            sensor.w = {reads = "x", noise_sd = 0.317}
            """);
    pair.assertBounded(pair.truth(), 1000);
  }

  @Test
  void aPathThatLeavesItsRangeDoesNotSpoilTheSimulatedFigure() {
    Designed altimeter =
        Designed.of(
            """
            rate = 100
            state.h = {drift = "v", range = [-500, 9000]}
            state.v = {drift = "-b", noise = 0.05}
            state.b.noise = 0.001
            sensor.p = {reads = "101325*(1 - h/44330)^5.255", noise_sd = 3, every = 4}
            """);
    assertThat(Math.sqrt(altimeter.json().getAsJsonArray("simulated").get(1).getAsDouble()))
        .isLessThan(0.2);
  }

  /** The figures are the root mean squares that release 0.1.0 certified. */
  @ParameterizedTest
  @CsvSource({
    "feedback, feedback, 1.84832e-4",
    "level, auto, 0.00425438",
    "load-cell, auto, 1.35424",
    "low-noise, auto, 0.332418",
    "pendulum, auto, 0.0293148",
    "thermistor, auto, 0.0943670",
    "weakly-nonlinear, auto, 0.208127"
  })
  void anExampleKeepsItsBound(String name, String kind, double upper) {
    Figures design = Experiment.example(name).design(kind);
    assertThat(Math.sqrt(design.upper(0))).isCloseTo(upper, withinPercentage(1));
  }
}
