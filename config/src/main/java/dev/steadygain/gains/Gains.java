package dev.steadygain.gains;

import dev.steadygain.model.Model;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A designed filter.
 *
 * @param blocks independent parts, which between them hold each state and each sensor once
 * @param plant how to simulate the true signal, for running with no hardware
 * @param field the filter for a model of fields, which has no blocks, and bounds by field in place
 *     of by state
 */
public record Gains(
    Model model, List<BlockGains> blocks, List<PlantBlock> plant, @Nullable FieldGains field) {
  public Gains(Model model, List<BlockGains> blocks, List<PlantBlock> plant) {
    this(model, blocks, plant, null);
  }

  public Gains(Model model, FieldGains field) {
    this(model, List.of(), List.of(), field);
  }

  /** Returns the same filter for a model that is wired or converted differently. */
  public Gains withModel(Model other) {
    return new Gains(other, blocks, plant, field);
  }

  /** Returns the filter's kind, or the kinds joined by '+' where blocks differ. */
  public String filterName() {
    if (field != null) {
      return field.kind().word();
    }
    Set<String> kinds = new LinkedHashSet<>();
    blocks.forEach(block -> kinds.add(block.kind().word()));
    return String.join("+", kinds);
  }

  /**
   * Returns the proven upper bound on each state's steady mean square error, NaN where there is
   * none.
   */
  public double[] upper() {
    if (field != null) {
      return field.upper().clone();
    }
    double[] upper = new double[model.states().size()];
    blocks.forEach(block -> scatter(block.bounds().upper(), block.states(), upper));
    return upper;
  }

  /** Returns the least steady mean square error of any filter for each state, NaN where unknown. */
  public double[] lower() {
    if (field != null) {
      return field.lower().clone();
    }
    double[] lower = new double[model.states().size()];
    blocks.forEach(block -> scatter(block.bounds().lower(), block.states(), lower));
    return lower;
  }

  /** Returns the steady gain: a row a state, a column a sensor. */
  public double[][] steadyGain() {
    double[][] gain = new double[model.states().size()][model.sensors().size()];
    for (BlockGains block : blocks) {
      double[] flat = block.steadyRow().gain();
      for (int i = 0; i < block.states().length; i++) {
        for (int j = 0; j < block.sensors().length && block.sensors()[j] < gain[0].length; j++) {
          gain[block.states()[i]][block.sensors()[j]] = flat[i * block.gainWidth() + j];
        }
      }
    }
    return gain;
  }

  private static void scatter(double[] values, int[] places, double[] into) {
    for (int i = 0; i < places.length; i++) {
      into[places[i]] = values[i];
    }
  }
}
