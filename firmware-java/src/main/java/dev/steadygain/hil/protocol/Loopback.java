package dev.steadygain.hil.protocol;

import dev.steadygain.acquisition.Board;
import dev.steadygain.acquisition.Wiring;
import dev.steadygain.gains.Gains;
import dev.steadygain.hal.Dac;
import dev.steadygain.output.Status;

/**
 * The analog loop: plays samples on the DAC, and reads them back as a real run reads its sensors.
 */
final class Loopback implements AutoCloseable {
  private final LoopbackWire[] leads;
  private final Dac dac;
  private final Board board;
  private final boolean[] measured;
  private final boolean[] unplayed;

  Loopback(Gains gains, HilDevice station) {
    Wiring wiring = Wiring.of(gains.model());
    leads = LoopbackWire.of(gains.model()).toArray(new LoopbackWire[0]);
    measured = new boolean[gains.model().channels().size()];
    unplayed = new boolean[measured.length];
    for (LoopbackWire lead : leads) {
      measured[lead.place()] = true;
    }
    // The board gets no DAC, since the signal takes the place of the model's own writes.
    board =
        new Board(
            gains, station.openAdc(wiring.requireAdc().drivenByDac(), gains.model().rate()), null);
    try {
      dac = station.openDac(leads[0].dac());
    } catch (RuntimeException e) {
      board.close();
      throw e;
    }
  }

  /** Puts the next tick's samples out, which then have until that tick to settle. */
  void play(double[] wanted) {
    for (LoopbackWire lead : leads) {
      double value = wanted[lead.place()];
      unplayed[lead.place()] = !Double.isNaN(value) && !dac.write(lead.output(), lead.code(value));
    }
  }

  /**
   * A wire cannot carry a dropout or a channel of another source, or of none, so those pass as
   * wanted.
   */
  void read(long tick, double[] wanted, double[] samples, int[] faults) {
    board.sample(tick, samples, faults);
    for (int channel = 0; channel < samples.length; channel++) {
      if (!measured[channel] || Double.isNaN(wanted[channel])) {
        samples[channel] = wanted[channel];
        faults[channel] = 0;
      } else if (unplayed[channel]) {
        samples[channel] = Double.NaN;
        faults[channel] |= Status.DAC_ERROR.bit();
      }
    }
  }

  @Override
  public void close() {
    board.close();
    dac.close();
  }
}
