package dev.steadygain.acquisition;

import dev.steadygain.hal.Adc;
import dev.steadygain.hal.ReadStatus;
import dev.steadygain.model.Channel;
import dev.steadygain.output.Status;
import java.util.List;

/** Reads the measured channels in their own units, and nurses a failing bus. */
final class Sampler {
  private static final int WARMING_READS = 1500;
  private static final long MAX_WARMING_NANOS = 50_000_000;

  private final Adc adc;
  private final int[] places;
  private final Conversion[] conversions;
  private final double[] volts;
  private final ReadStatus[] outcomes;
  private final Backoff backoff;
  private boolean allFailed;

  /** The ADC is open for {@link Wiring#measured}, in that order. */
  Sampler(Wiring wiring, Adc adc) {
    this.adc = adc;
    List<Channel> measured = wiring.measured();
    places = measured.stream().mapToInt(wiring.model().channels()::indexOf).toArray();
    conversions = measured.stream().map(Conversion::new).toArray(Conversion[]::new);
    volts = new double[places.length];
    outcomes = new ReadStatus[places.length];
    backoff = new Backoff(wiring.model().rate());
  }

  /** Takes readings and throws them away, so that the JVM compiles the driver. */
  void warmUp() {
    long end = System.nanoTime() + MAX_WARMING_NANOS;
    for (int i = 0; i < WARMING_READS && System.nanoTime() - end < 0; i++) {
      adc.read(volts, outcomes);
    }
  }

  void read(long tick, double[] samples, int[] faults) {
    boolean due = backoff.isDue(tick);
    if (due && backoff.wantsReopening()) {
      adc.reopen();
    }
    // While any channel still answers, all are read. Otherwise the last outcomes stand.
    if (due || !allFailed) {
      adc.read(volts, outcomes);
    }
    int failed = 0;
    for (int i = 0; i < places.length; i++) {
      double value = outcomes[i].hasValue() ? conversions[i].applyAsDouble(volts[i]) : Double.NaN;
      samples[places[i]] = Double.isFinite(value) ? value : Double.NaN;
      faults[places[i]] = Status.bitOf(outcomes[i]);
      failed += outcomes[i] == ReadStatus.BUS_ERROR ? 1 : 0;
    }
    allFailed = failed == places.length;
    backoff.note(tick, failed == 0);
  }
}
