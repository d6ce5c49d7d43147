package dev.steadygain.hal.source;

import java.util.List;
import java.util.function.IntToDoubleFunction;

/** A source without hardware, which quantises, clips and flags rails as its scales say. */
public final class SimulatedSource implements Source {
  private final ChannelScale[] scales;
  private final IntToDoubleFunction signal;
  private final ReadStatus absent;

  /**
   * Creates a source that asks for each channel's signal, in order, once a read.
   *
   * @param signal gives the value now, noise included, for a place among the scales
   * @param absent the outcome where that value is NaN
   */
  public SimulatedSource(List<ChannelScale> scales, IntToDoubleFunction signal, ReadStatus absent) {
    this.scales = scales.toArray(new ChannelScale[0]);
    this.signal = signal;
    this.absent = absent;
  }

  @Override
  public void read(double[] values, ReadStatus[] outcomes) {
    for (int i = 0; i < scales.length; i++) {
      double value = scales[i].quantise(signal.applyAsDouble(i));
      values[i] = Double.isFinite(value) ? value : Double.NaN;
      outcomes[i] = Double.isFinite(value) ? scales[i].status(value) : absent;
    }
  }

  @Override
  public boolean reopen() {
    return true;
  }

  @Override
  public void close() {}
}
