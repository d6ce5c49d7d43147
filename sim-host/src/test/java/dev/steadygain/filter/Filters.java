package dev.steadygain.filter;

import dev.steadygain.design.kalman.KalmanDesign;
import dev.steadygain.gains.Gains;
import dev.steadygain.gains.GainsFile;
import dev.steadygain.model.FilterKind;
import dev.steadygain.model.Model;
import dev.steadygain.model.ModelFile;
import dev.steadygain.wiring.WiredDesigner;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Makes and drives filters for tests. */
final class Filters {
  private Filters() {}

  static String example(String name) throws IOException {
    return Files.readString(
        Path.of(System.getProperty("steadygain.root"), "config/examples", name + ".toml"));
  }

  static Model model(String text) {
    return ModelFile.parse("model.toml", text).model();
  }

  /** Designs a named kind, and reads it back from its file. */
  static Gains gains(String text, String kind) {
    Gains designed =
        kind.equals("ekf") || kind.equals("imm")
            ? KalmanDesign.gains(model(text))
            : WiredDesigner.of(model(text).withFilter(FilterKind.parse(kind))).design().gains();
    return GainsFile.parse("gains", GainsFile.format(designed));
  }

  static Filter filter(String text, String kind) {
    return Filter.of(gains(text, kind));
  }

  static void repeat(Filter filter, int times, double... samples) {
    for (int i = 0; i < times; i++) {
      filter.step(samples);
    }
  }

  static boolean has(Filter filter, int channel, Fault fault) {
    return (filter.faults(channel) & fault.bit()) != 0;
  }

  /** Returns all that a row shows of the states and the channels. */
  static double[] shown(Filter filter) {
    int states = filter.space.sd.length;
    double[] shown = new double[2 * states + filter.space.noSamples.length];
    for (int i = 0; i < states; i++) {
      shown[2 * i] = filter.estimate(i) + 0.0;
      shown[2 * i + 1] = filter.sd(i);
    }
    for (int j = 2 * states; j < shown.length; j++) {
      shown[j] = filter.faults(j - 2 * states);
    }
    return shown;
  }
}
