package dev.steadygain.theory;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;

/** One filter's entry in the JSON of {@code design} or {@code simulate}; null reads as NaN. */
public record Figures(JsonObject json) {
  public String filter() {
    return json.get("filter").getAsString();
  }

  public double gain(int state, int sensor) {
    return json.getAsJsonArray("gain").get(state).getAsJsonArray().get(sensor).getAsDouble();
  }

  public double lower(int state) {
    return entry("lower", state);
  }

  public double upper(int state) {
    return entry("upper", state);
  }

  public double mse(int state) {
    return entry("mse", state);
  }

  public double standardError(int state) {
    return entry("mse_se", state);
  }

  public double distanceToOptimal() {
    return entry("distance_to_optimal", 0);
  }

  public int operations() {
    return json.get("operations").getAsInt();
  }

  private double entry(String key, int state) {
    JsonElement value = json.getAsJsonArray(key).get(state);
    return value.isJsonNull() ? Double.NaN : value.getAsDouble();
  }

  /** Checks the simulated error against a figure that has a standard error of its own. */
  public void assertMse(int state, double expected, double itsError) {
    assertThat(mse(state))
        .isCloseTo(
            expected, within(Experiment.SPREAD * Math.hypot(standardError(state), itsError)));
  }

  /** Checks the simulated error against whichever bounds there are. */
  public void assertBetweenBounds(int state) {
    double slack = Experiment.SPREAD * standardError(state);
    assertThat(mse(state)).as("%s", json).isFinite();
    assertThat(mse(state) + slack < lower(state)).as("below the lower bound: %s", json).isFalse();
    assertThat(mse(state) - slack > upper(state)).as("above the upper bound: %s", json).isFalse();
  }
}
