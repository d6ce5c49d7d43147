package dev.steadygain.model;

import dev.steadygain.expression.Expression;
import org.jspecify.annotations.Nullable;

/** A value that is sampled. */
public sealed interface Channel permits Input, Sensor {
  /** The one variable of {@link #convert}: the reading, which a file may also call value. */
  String VOLTS = "volts";

  String name();

  Sampling sampling();

  ChannelWiring wiring();

  String unit();

  /** Returns the channel of [adc], or null where the file gives none. */
  default @Nullable Integer channel() {
    return wiring().channel();
  }

  /** Returns the map from the reading to this channel's unit. */
  default Expression convert() {
    return wiring().convert();
  }
}
