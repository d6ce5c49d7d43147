package dev.steadygain.model;

import dev.steadygain.expression.Expression;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * When a channel's samples come, and which of them are no measurement.
 *
 * @param every a sample is due once in so many ticks
 * @param valid a sample is used only where this is not 0; null for always
 * @param missing readings that mean "no reading"
 * @param stuck the seconds after which the very same reading is ignored; infinite for never
 */
public record Sampling(int every, @Nullable Expression valid, List<Double> missing, double stuck) {
  public static final Sampling EVERY_TICK =
      new Sampling(1, null, List.of(), Double.POSITIVE_INFINITY);
}
