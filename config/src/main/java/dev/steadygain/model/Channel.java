package dev.steadygain.model;

import dev.steadygain.expression.Expression;
import org.jspecify.annotations.Nullable;

/** A value that is sampled every tick. */
public sealed interface Channel permits Input, Sensor {
  /** The one variable of {@link #convert}. */
  String VOLTS = "volts";

  String name();

  /** Returns the ADC channel, or null where the file gives none. */
  @Nullable Integer channel();

  /** Returns the map from the ADC's volts to this channel's unit. */
  Expression convert();

  String unit();
}
