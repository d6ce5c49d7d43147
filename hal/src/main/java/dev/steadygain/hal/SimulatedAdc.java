package dev.steadygain.hal;

/** An ADC without hardware, which quantises, clips and flags rails as the configured chip does. */
public final class SimulatedAdc implements Adc {
  private final AdcSettings settings;
  private final int[] channels;
  private final VoltageSource source;
  private final double lowestVolts;
  private final double highestVolts;

  /**
   * Creates an ADC that asks the source for each of the channels, in order, once a read.
   *
   * @throws SettingsException if the chip lacks one of the channels
   */
  public SimulatedAdc(AdcSettings settings, int[] channels, VoltageSource source) {
    for (int channel : channels) {
      settings.checkChannel(channel);
    }
    this.settings = settings;
    this.channels = channels.clone();
    this.source = source;
    this.lowestVolts = settings.lowestVolts();
    this.highestVolts = settings.highestVolts();
  }

  @Override
  public void read(double[] volts, ReadStatus[] outcomes) {
    for (int i = 0; i < channels.length; i++) {
      double value = settings.quantise(source.volts(channels[i]));
      if (Double.isFinite(value)) {
        volts[i] = value;
        outcomes[i] =
            value <= lowestVolts || value >= highestVolts ? ReadStatus.RAIL : ReadStatus.OK;
      } else {
        volts[i] = Double.NaN;
        outcomes[i] = ReadStatus.BUS_ERROR;
      }
    }
  }

  @Override
  public boolean reopen() {
    return true;
  }

  @Override
  public void close() {}
}
