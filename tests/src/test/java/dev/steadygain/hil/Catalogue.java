package dev.steadygain.hil;

import dev.steadygain.design.Designer;
import dev.steadygain.gains.Gains;
import dev.steadygain.model.ModelFile;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Gains for every kind of filter that runs on a board, and for every function of a model. */
final class Catalogue {
  private static final String WEAK =
      """
      rate = 100
      state.x = {drift = "-x + 0.2*tanh(x)", noise = 0.3, initial = 0, initial_sd = 0.1}
      sensor.z = {reads = "x", noise_sd = 0.2}
      """;
  private static final String CURVED =
      """
      rate = 200
      state.x = {drift = "-x", noise = 1, initial = 0, initial_sd = 0.3, range = [-4, 4]}
      sensor.z = {reads = "x + x^3/3", noise_sd = 0.5}
      """;
  private static final String BENES =
      """
      rate = 50
      state.x = {drift = "tanh(x)", noise = 1, initial = 0, initial_sd = 0}
      sensor.z = {reads = "x", noise_sd = 2}
      """;
  private static final String PENDULUM =
      """
      rate = 200
      state.angle = {drift = "speed", initial = 2.5, initial_sd = 0.1}
      state.speed = {drift = "-9.81*sin(angle) - 0.2*speed", noise = 1, initial = 0, initial_sd = 0.1}
      sensor.pot = {reads = "angle", noise_sd = 0.1}
      """;
  private static final String FEEDBACK =
      """
      rate = 500
      state.x = {drift = "(1.65 - x) / 10", noise = 0.01, initial = 1.65, initial_sd = 0.005}
      sensor.z = {reads = "1.65 + 50*x", noise_sd = 0.01}
      dac = {chip = "mcp4922", writes = "x"}
      """;
  private static final String FUNCTIONS =
      """
      rate = 100
      input.u = {signal = "cos(3*t)"}
      sensor.z = {reads = "x + 0.1*atan(x)", noise_sd = 0.1}
      sensor.heading = {reads = "angle", noise_sd = 2, period = 360}
      state.angle = {noise = 100, period = 360}

      [state.x]
      drift = '''-2*x + u + 0.1*(sin(x) + cos(x) + tan(x/8) + exp(-x^2) + log(4 + x) + sqrt(4 + x) + abs(x) + min(x, 0) + max(x, 0) + (4 + x)^0.3)'''
      noise = "0.3 + 0.1*exp(-t)"
      range = [-3, 3]
      """;

  private Catalogue() {}

  static Map<String, Gains> design() {
    Map<String, Gains> all = new LinkedHashMap<>();
    for (String kind : List.of("kf", "sskf", "bof", "cgbof", "linear", "smmsf")) {
      all.put(kind, design(WEAK, kind, ""));
    }
    all.put("krener", design(PENDULUM, "krener", ""));
    all.put("bof of two states", design(PENDULUM, "bof", ""));
    all.put("second-order", design(CURVED, "second-order", ""));
    all.put("feedback", design(FEEDBACK, "feedback", ""));
    all.put("benes", design(BENES, "benes", ""));
    all.put("benes-stationary", design(BENES, "benes-stationary", ""));
    all.put("a fixed kappa", design(WEAK, "kf", "kappa = 0.9"));
    all.put("an adaptive kappa", design(WEAK, "sskf", "kappa = 'adaptive'"));
    all.put("decay", design(WEAK, "kf", "decay = 0.05"));
    all.put("every function, a gate and a period", design(FUNCTIONS, "cgbof", "gate = 6"));
    return all;
  }

  private static Gains design(String model, String kind, String option) {
    String text = model + "[filter]\nkind = '" + kind + "'\n" + option;
    return Designer.design(ModelFile.parse("model.toml", text).model()).gains();
  }
}
