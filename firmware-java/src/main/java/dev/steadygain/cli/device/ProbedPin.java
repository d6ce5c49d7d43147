package dev.steadygain.cli.device;

import dev.steadygain.acquisition.ChannelStatistics;
import dev.steadygain.acquisition.Conversion;
import dev.steadygain.hal.AdcSettings;
import dev.steadygain.hal.ReadStatus;
import dev.steadygain.model.Channel;
import dev.steadygain.output.Status;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What {@code probe} makes of one ADC input.
 *
 * @param channel the model's name and unit for it, if there is a model
 */
record ProbedPin(int pin, @Nullable Channel channel, AdcSettings adc, ChannelStatistics survey) {
  /** A driven, steady input stays far inside this share of the reference. An open one does not. */
  private static final double FLOATING_SPREAD = 0.02;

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
    double volts = Math.max(survey.noise(), adc.voltsPerCode() / Math.sqrt(12));
    double sd = channel == null ? volts : new Conversion(channel).change(survey.mean(), volts);
    return sd > 0 ? sd : Double.NaN;
  }

  private boolean looksFloating() {
    return survey.spread() > FLOATING_SPREAD * adc.vref();
  }

  /** Returns a word for each thing that looks wrong, with what it means. */
  Map<String, String> findings() {
    Map<String, String> findings = new LinkedHashMap<>();
    for (ReadStatus outcome : ReadStatus.values()) {
      for (Status status : Status.values()) {
        if (survey.count(outcome) > 0 && status.isIn(Status.bitOf(outcome))) {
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
