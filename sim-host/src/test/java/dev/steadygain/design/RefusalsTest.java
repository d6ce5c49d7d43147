package dev.steadygain.design;

import static org.assertj.core.api.Assertions.assertThat;

import dev.steadygain.theory.Experiment;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Models and filters that cannot work, and what the user is told to do about them. */
class RefusalsTest {
  private static Experiment scalar(String state, String reads) {
    return Experiment.of(
        "rate = 10\n[state.x]\n%s\n[sensor.z]\nreads = \"%s\"\nnoise_sd = 1\n"
            .formatted(state, reads));
  }

  @Test
  void aSensorWhoseSlopeChangesSignNeedsARange() {
    scalar("noise = 1", "sin(x)")
        .run("design")
        .assertRefused(".toml:5: sensor.z.reads", "changes sign", "range = [low, high]");
    assertThat(scalar("noise = 0.01\nrange = [-1, 1]", "sin(x)").design("bof").upper(0)).isFinite();
  }

  @ParameterizedTest
  @ValueSource(strings = {"noise = 1", "drift = \"x\"", "drift = \"y + sin(x)\""})
  @Timeout(60)
  void aStateThatNoSensorSeesIsNamed(String hidden) {
    scalar("noise = 1\n[state.y]\n" + hidden, "x")
        .run("design")
        .assertRefused(".toml:4: state.y cannot be seen by any sensor", "Add a sensor");
  }

  @Test
  void aFilterThatIsUnstableAtThisRateIsRefusedButNotItsBetter() {
    Experiment model = scalar("drift = \"30*x + sin(x)\"\nnoise = 0.01", "x");
    model.run("design", "--filter", "cgbof").assertRefused("not proven stable", "sample faster");
    assertThat(model.design("auto").upper(0)).isLessThan(1);
  }

  @Test
  void aFilterWithNoBoundSaysWhy() {
    Experiment model = scalar("drift = \"x - x^3\"\nnoise = 1", "x");
    assertThat(model.design("sskf").upper(0)).isNaN();
    assertThat(model.prose("design", "--filter", "sskf"))
        .contains("no bound", "that sskf leaves out has no largest size");
  }

  @Test
  void aGainThatNeverSettlesIsRefusedWithTheReason() {
    Experiment cycling = scalar("noise = \"2 + sin(t)\"", "x");
    cycling.run("design", "--filter", "kf").assertRefused("never settles", "changing with t");
    cycling.simulate("auto", 300, 20).get("auto").assertBetweenBounds(0);
    scalar("initial = 0", "x").run("design").assertRefused("state.x.noise", "never settles");
  }

  @ParameterizedTest
  @ValueSource(strings = {"sqrt(1 - t)", "log(t)", "x/(5 - t)"})
  void aDriftThatTimeTakesOutOfItsDomainIsNamed(String term) {
    scalar("drift = \"-x + " + term + "\"\nnoise = 1", "x")
        .run("design")
        .assertRefused("state.x.drift", "not defined for every t");
  }

  @Test
  void autoWarnsWhenItsBestFilterLosesTheSignal() {
    assertThat(
            Experiment.of(
                    """
                    rate = 100
                    state.angle = {drift = "speed", period = "2*pi"}
                    state.speed = {drift = "2 - speed", noise = 1}
                    sensor.ax = {reads = "sin(angle)", noise_sd = 0.03}
                    sensor.az = {reads = "cos(angle)", noise_sd = 0.03}
                    """)
                .prose("design"))
        .contains("WARNING: for angle", "do not use this filter");
  }

  @Test
  void kindsThatDoNotSuitAreRefused() {
    Experiment pendulum = Experiment.example("pendulum");
    pendulum.run("design", "--filter", "cgbof").assertRefused("one state at a time", "krener");
    pendulum.run("design", "--filter", "optimal").assertRefused("steadygain simulate");
    pendulum.run("design", "--filter", "sskv").assertRefused("sskf");
    pendulum.run("design", "--set", "dampin=1").assertRefused("damping");
  }

  @Test
  void noiseBelowTheChipsStepsGetsAWarning() {
    Experiment model = Experiment.example("pendulum");
    assertThat(model.run("design").err()).isEmpty();
    assertThat(model.with("scatter", 0.001).run("design").err()).contains("quantisation");
  }
}
