package dev.steadygain.hil;

import dev.steadygain.gains.Gains;
import dev.steadygain.model.ModelFile;
import dev.steadygain.wiring.WiredDesigner;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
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

  private static final String JOLTED =
      """
      rate = 50
      input.u = {range = [-2, 2]}
      state.angle = {drift = "speed"}
      state.speed = {drift = "u - sin(angle) - speed", noise = 0.1, bursts = {noise = 5, interval = 4, lasts = 0.5}}
      sensor.pot = {reads = "angle", noise_sd = "0.02 + 0.01*abs(u)", valid = "u > -1.5", glitches = {share = 0.05, size = 6}}
      output.energy = {value = "speed^2/2 + if(angle > 0, 1, 2)*hypot(angle, mod(u, 1))"}
      """;
  private static final String TWO_RATES =
      """
      rate = 20
      state.x = {drift = "v"}
      state.v = {noise = 1}
      sensor.fix = {reads = "x", noise_sd = 0.5, every = 10}
      sensor.wheel = {reads = "v", noise_sd = 0.1, resolution = 0.05}
      """;

  private static final String SHEET =
      """
      rate = 2
      sensor.near = {reads = "T", at = [0.2, 0.3], noise_sd = 0.1}
      sensor.far = {reads = "T", at = [0.8, 0.6], noise_sd = 0.1}
      output.middle = {value = "T", at = [0.5, 0.5]}
      [field.T]
      grid = [6, 5]
      size = [1, 1]
      diffusion = 0.01
      drift = "(20 - T)/10 + 0.01*sin(T)"
      boundary = {left = {fixed = 30}}
      noise = 0.1
      correlation_length = 0.3
      initial = 20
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
    for (String example : List.of("tilt", "battery", "vehicle", "clamp")) {
      all.put("ekf of " + example, design(example(example), "ekf", ""));
    }
    all.put("imm of scale", design(example("scale"), "imm", ""));
    all.put("imm of two states, with a gate", design(JOLTED, "imm", "gate = 6"));
    all.put("ekf of every function", design(FUNCTIONS, "ekf", "gate = 6"));
    all.put("sensors at their own rates", design(TWO_RATES, "sskf", ""));
    all.put(
        "a noise that never settles",
        design(WEAK.replace("noise = 0.3", "noise = '1 + 0.8*sin(t)'"), "bof", ""));
    all.put("a field", design(SHEET, "sskf", ""));
    all.put("reduced", design(SHEET, "reduced", ""));
    return all;
  }

  private static String example(String name) {
    try {
      return Files.readString(
          Path.of(System.getProperty("steadygain.root"), "config/examples", name + ".toml"));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static Gains design(String model, String kind, String option) {
    String text = model + "[filter]\nkind = '" + kind + "'\n" + option;
    return WiredDesigner.of(ModelFile.parse("model.toml", text).model()).design().gains();
  }
}
