package dev.steadygain.acquisition;

import dev.steadygain.hal.HardwareException;
import dev.steadygain.hal.source.ChannelScale;
import dev.steadygain.hal.source.Source;
import dev.steadygain.hal.source.SourceRequest;
import dev.steadygain.hal.source.SourceSettings;
import dev.steadygain.model.Channel;
import java.util.List;

/**
 * A source, and the model's channels that it feeds.
 *
 * @param pins what the source calls each of those channels
 * @param behindDac whether its inputs follow the DAC
 */
public record WiredSource(
    String name,
    SourceSettings settings,
    List<Channel> channels,
    List<String> pins,
    boolean behindDac) {

  public List<ChannelScale> scales() {
    return pins.stream().map(settings::scale).toList();
  }

  /** Returns the ticks between the readings that are wanted of it. */
  public int every() {
    return channels.stream().mapToInt(channel -> channel.sampling().every()).min().orElse(1);
  }

  /** Returns what it is opened for, in a loop of so many ticks a second. */
  public SourceRequest request(double rate) {
    return new SourceRequest(pins, rate / every(), behindDac);
  }

  /** Returns the source as it is when the DAC drives its inputs. */
  public WiredSource drivenByDac() {
    return new WiredSource(name, settings, channels, pins, true);
  }

  /** Opens the source. An error of the hardware names the source, unless that is [adc]. */
  public Source open(double rate) {
    try {
      return settings.open(request(rate));
    } catch (HardwareException e) {
      throw name.equals(Wiring.ADC)
          ? e
          : new HardwareException("source." + name + ": " + e.getMessage(), e);
    }
  }
}
