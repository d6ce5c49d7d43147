package dev.steadygain.acquisition;

import dev.steadygain.error.InputException;
import dev.steadygain.expression.Expression;
import dev.steadygain.hal.AdcSettings;
import dev.steadygain.hal.DacSettings;
import dev.steadygain.hal.SettingsException;
import dev.steadygain.model.AdcSection;
import dev.steadygain.model.Channel;
import dev.steadygain.model.DacSection;
import dev.steadygain.model.FilterKind;
import dev.steadygain.model.Model;
import dev.steadygain.model.Sensor;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A model's converters, checked against the chips' facts without touching hardware. */
public record Wiring(Model model, @Nullable AdcSettings adc, @Nullable DacSettings dac) {
  /** Checks the [adc] and [dac] tables and each channel's number. */
  public static Wiring of(Model model) {
    return new Wiring(model, adcOf(model), dacOf(model));
  }

  private static @Nullable AdcSettings adcOf(Model model) {
    AdcSection section = model.adc();
    if (section == null) {
      return null;
    }
    AdcSettings adc;
    try {
      adc = AdcSettings.of(section.settings());
    } catch (SettingsException e) {
      throw located(model, "adc", e.key(), e);
    }
    for (Channel channel : model.channels()) {
      try {
        adc.checkChannel(channel.channel() == null ? 0 : channel.channel());
      } catch (SettingsException e) {
        throw model.error(channel, "channel", "cannot be used: " + e.getMessage());
      }
    }
    return model.filter().kind() == FilterKind.FEEDBACK ? adc.behindDac() : adc;
  }

  private static @Nullable DacSettings dacOf(Model model) {
    DacSection section = model.dac();
    if (section == null) {
      return null;
    }
    try {
      DacSettings dac = DacSettings.of(section.settings());
      dac.checkChannel(Math.max(0, section.writes().size() - 1));
      return dac;
    } catch (SettingsException e) {
      throw located(model, "dac", e.key().equals("channel") ? "writes" : e.key(), e);
    }
  }

  /** Returns the channels that the ADC reads: every sensor, and each input that names a channel. */
  public List<Channel> measured() {
    return model.channels().stream()
        .filter(channel -> channel instanceof Sensor || channel.channel() != null)
        .toList();
  }

  /** Returns the ADC's settings, which a run on hardware cannot do without. */
  public AdcSettings requireAdc() {
    if (adc == null) {
      throw model
          .origin()
          .error(
              "adc",
              "is missing. Add an [adc] table to the model, as in chip = \"mcp3008\", or run with"
                  + " --adc sim.");
    }
    return adc;
  }

  /** Returns the ADC channel of each of {@link #measured}. A lone sensor defaults to channel 0. */
  public int[] pins() {
    List<Channel> measured = measured();
    boolean zeroIsTaken = measured.stream().anyMatch(other -> Objects.equals(other.channel(), 0));
    int[] pins = new int[measured.size()];
    for (int i = 0; i < pins.length; i++) {
      Integer pin = measured.get(i).channel();
      if (pin == null && (model.sensors().size() > 1 || zeroIsTaken)) {
        throw model.error(
            measured.get(i),
            "channel",
            "is missing. With several signals on the ADC each needs its own, as in channel = "
                + i
                + ".");
      }
      pins[i] = pin == null ? 0 : pin;
    }
    return pins;
  }

  /** Returns the volts to put out on each of the DAC's channels, which may be none. */
  public List<Expression> writes() {
    return model.dac() == null ? List.of() : model.dac().writes();
  }

  /** Refuses a rate that the converters cannot deliver, naming the highest that they can. */
  public void checkRate() {
    int written = writes().size();
    try {
      if (adc != null) {
        adc.checkRate(model.rate(), measured().size());
      }
      if (dac != null && written > 0) {
        dac.checkRate(model.rate(), written);
        if (adc != null) {
          dac.checkBeside(adc, model.rate(), measured().size(), written);
        }
      }
    } catch (SettingsException e) {
      throw located(model, "dac", e.key(), e);
    }
  }

  /** Returns the most ticks a second that the converters and their buses allow, or ∞. */
  public double highestRate() {
    double highest = adc == null ? Double.POSITIVE_INFINITY : adc.highestRate(measured().size());
    return dac == null || writes().isEmpty()
        ? highest
        : 1 / (1 / highest + 1 / dac.highestRate(writes().size()));
  }

  private static InputException located(
      Model model, String table, String key, SettingsException e) {
    return (key.equals("rate") ? model.origin() : model.origin().section(table))
        .error(key, "cannot be used: " + e.getMessage());
  }
}
