package dev.steadygain.model;

import dev.steadygain.expression.Expression;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * When a channel's samples come, and which of them are no measurement.
 *
 * @param every a sample is due once in so many ticks
 * @param valid 1 where a sample is to be used and otherwise 0, in terms of the model's variables
 *     and {@link #SAMPLE}; null for always
 * @param missing readings that mean "no reading"
 * @param stuck the seconds after which the very same reading is ignored; infinite for never
 */
public record Sampling(int every, @Nullable Expression valid, List<Double> missing, double stuck) {
  /**
   * The variable of {@link #valid} that is the sample, after convert. No file can take the name.
   */
  public static final String SAMPLE = "$value";

  public static final Sampling EVERY_TICK =
      new Sampling(1, null, List.of(), Double.POSITIVE_INFINITY);
}
