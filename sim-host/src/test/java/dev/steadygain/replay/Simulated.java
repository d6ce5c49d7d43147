package dev.steadygain.replay;

import static java.util.stream.Collectors.joining;

import dev.steadygain.design.analysis.PlantDesign;
import dev.steadygain.model.Channel;
import dev.steadygain.model.Model;
import dev.steadygain.simulation.Plant;
import java.util.Arrays;

/** Logs of a known model. */
public final class Simulated {
  private Simulated() {}

  /** Returns one path's samples, a row a tick. */
  public static double[][] rows(Model model, long path, int count) {
    Plant plant = new Plant(model, PlantDesign.of(model));
    plant.start(1, path);
    double[][] rows = new double[count][model.channels().size()];
    for (double[] row : rows) {
      plant.sample(row);
      plant.advance();
    }
    return rows;
  }

  public static String csv(Model model, int count) {
    StringBuilder text =
        new StringBuilder(
            model.channels().stream().map(Channel::name).collect(joining(",", "time,", "\n")));
    double[][] rows = rows(model, 0, count);
    for (int k = 0; k < count; k++) {
      text.append(k / model.rate())
          .append(
              Arrays.stream(rows[k]).mapToObj(Double::toString).collect(joining(",", ",", "\n")));
    }
    return text.toString();
  }
}
