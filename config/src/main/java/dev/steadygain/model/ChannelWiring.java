package dev.steadygain.model;

import dev.steadygain.expression.Expression;
import org.jspecify.annotations.Nullable;

/**
 * Where a board finds a channel's readings.
 *
 * @param channel the channel of [adc], or null where the file gives none
 * @param from a channel of a named source, or null where the file gives none
 * @param convert the map from the reading, {@link Channel#VOLTS}, to the channel's unit
 */
public record ChannelWiring(
    @Nullable Integer channel, @Nullable SourceChannel from, Expression convert) {
  public static final ChannelWiring NONE =
      new ChannelWiring(null, null, Expression.named(Channel.VOLTS));

  /** The two halves of {@code from = "imu.gyro_x"}. */
  public record SourceChannel(String source, String channel) {}
}
