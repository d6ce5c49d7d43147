package dev.steadygain.cli.device;

import dev.steadygain.acquisition.ChannelStatistics;
import dev.steadygain.acquisition.Conversion;
import dev.steadygain.hal.source.ChannelScale;
import dev.steadygain.hal.source.ReadStatus;
import dev.steadygain.hal.source.SourceSettings;
import dev.steadygain.model.Channel;
import dev.steadygain.output.Status;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What {@code probe} makes of one channel of a source.
 *
 * @param channel the model's name and unit for it, if there is a model
 */
record ProbedPin(
    String pin, @Nullable Channel channel, SourceSettings source, ChannelStatistics survey) {
  /** A driven, steady input stays far inside this share of the reference. An open one does not. */
  private static final double FLOATING_SPREAD = 0.02;

  private static final double USUAL_VOLTS = 3.3;

  ChannelScale scale() {
    return source.scale(pin);
  }

  /** Returns the mean, in the channel's unit. */
  double value() {
    return channel == null ? survey.mean() : new Conversion(channel).applyAsDouble(survey.mean());
  }

  /**
   * Returns what to write as {@code noise_sd}, in the channel's unit. A code that never flickers is
   * still wrong by step/√12. Clipped or floating readings say nothing of noise, and give NaN.
   */
  double noiseSd() {
    if (survey.count(ReadStatus.RAIL) > 0 || looksFloating()) {
      return Double.NaN;
    }
    double noise = Math.max(survey.noise(), scale().step() / Math.sqrt(12));
    double sd = channel == null ? noise : new Conversion(channel).change(survey.mean(), noise);
    return sd > 0 ? sd : Double.NaN;
  }

  private boolean looksFloating() {
    ChannelScale scale = scale();
    return scale.isVoltage()
        && survey.spread() > FLOATING_SPREAD * (scale.isIdeal() ? USUAL_VOLTS : scale.highest());
  }

  /** Returns a word for each thing that looks wrong, with what it means. */
  Map<String, String> findings() {
    Map<String, String> findings = new LinkedHashMap<>();
    for (ReadStatus outcome : ReadStatus.values()) {
      // Most sources have fewer readings to give than were asked for.
      boolean seen =
          survey.count(outcome) > 0 && (outcome != ReadStatus.NOT_FRESH || survey.values() == 0);
      for (Status status : Status.values()) {
        if (seen && status.isIn(Status.bitOf(outcome))) {
          findings.put(status.word(), status.meaning());
        }
      }
    }
    if (looksFloating()) {
      findings.put(
          "floating",
          "the voltage swung widely, as an unconnected input's does, or else the signal moved");
    }
    return findings;
  }
}
