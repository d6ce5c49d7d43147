package dev.steadygain.hal.chip.hx711;

import dev.steadygain.hal.HardwareException;
import dev.steadygain.hal.bus.SpiPort;
import dev.steadygain.hal.clock.Clock;
import dev.steadygain.hal.source.ReadStatus;
import dev.steadygain.hal.source.Source;
import java.util.Arrays;

/**
 * An HX711, clocked by SPI: MOSI drives PD_SCK, and DOUT drives MISO. The chip powers down if its
 * clock stays high for 60 µs, which a pin toggled from Linux cannot rule out. Here each 1 sent is a
 * pulse, and a byte of zeros only looks at DOUT, which is low while a result is ready.
 */
final class Hx711 implements Source {
  private static final byte FOUR_PULSES = (byte) 0xAA;
  private static final int DATA_BYTES = 6;

  /** A look at DOUT, the 24 pulses of the result, and those that select the next gain. */
  private static final int FRAME_BYTES = 1 + DATA_BYTES + 1;

  static final int BYTES_A_READING = 1 + FRAME_BYTES;

  /** One result has the gain from before, and four are unsettled after the change. */
  private static final int UNSETTLED_RESULTS = 5;

  /** Over two conversions at the slower rate, and less than the 400 ms after a power-up. */
  private static final long LONGEST_BUSY_NANOS = 250_000_000;

  private static final long OPENING_NANOS = 2_000_000_000;
  private static final long OPENING_POLL_NANOS = 2_000_000;

  private final SpiPort port;
  private final Clock clock;
  private final byte[] look = new byte[1];
  private final byte[] seen = new byte[1];
  private final byte[] frame = new byte[FRAME_BYTES];
  private final byte[] reply = new byte[FRAME_BYTES];
  private int unsettled = UNSETTLED_RESULTS;
  private boolean busy;
  private long busySince;
  private int counts;

  private Hx711(SpiPort port, int gain, Clock clock) {
    this.port = port;
    this.clock = clock;
    Arrays.fill(frame, 1, 1 + DATA_BYTES, FOUR_PULSES);
    frame[FRAME_BYTES - 1] = (byte) (gain == 128 ? 0x80 : gain == 32 ? 0xA0 : 0xA8);
  }

  /** Sets the gain, and waits for the first settled result, which is left for the first read. */
  static Source open(SpiPort port, Hx711Settings settings, Clock clock) {
    Hx711 chip = new Hx711(port, settings.gain(), clock);
    long deadline = clock.nanos() + OPENING_NANOS;
    ReadStatus outcome = chip.poll();
    while (chip.unsettled > 0) {
      if (clock.nanos() - deadline > 0) {
        port.close();
        throw noAnswer(settings, outcome);
      }
      clock.waitUntil(clock.nanos() + OPENING_POLL_NANOS);
      outcome = chip.poll();
    }
    while (chip.port.exchange(chip.look, chip.seen)
        && endsHigh(chip.seen[0])
        && clock.nanos() - deadline < 0) {
      clock.waitUntil(clock.nanos() + OPENING_POLL_NANOS);
    }
    return chip;
  }

  private static HardwareException noAnswer(Hx711Settings settings, ReadStatus outcome) {
    String symptom =
        switch (outcome) {
          case MISO_STUCK_LOW -> "DOUT stays low";
          case BUS_ERROR -> "the transfers fail";
          default -> "DOUT stays high";
        };
    return new HardwareException(
        "no hx711 answers on "
            + settings.spi().path()
            + " ("
            + symptom
            + "): check its power, and that its SCK goes to MOSI, not to SCLK, and its DT to MISO");
  }

  @Override
  public void read(double[] values, ReadStatus[] outcomes) {
    ReadStatus outcome = poll();
    Arrays.fill(values, outcome.hasValue() ? counts : Double.NaN);
    Arrays.fill(outcomes, outcome);
  }

  private ReadStatus poll() {
    if (!port.exchange(look, seen)) {
      return unsettle(ReadStatus.BUS_ERROR);
    }
    if (endsHigh(seen[0])) {
      return noteBusy();
    }
    busy = false;
    if (!port.exchange(frame, reply)) {
      return unsettle(ReadStatus.BUS_ERROR);
    }
    if (!endsHigh(reply[FRAME_BYTES - 1])) {
      return unsettle(ReadStatus.MISO_STUCK_LOW);
    }
    if (unsettled > 0) {
      unsettled--;
      return ReadStatus.NOT_FRESH;
    }
    if (endsHigh(reply[0])) {
      // The chip had begun to replace the result.
      return ReadStatus.NOT_FRESH;
    }
    int bits = 0;
    for (int i = 1; i <= DATA_BYTES; i++) {
      // Each bit is steady in the low half of its pulse.
      for (int shift = 6; shift >= 0; shift -= 2) {
        bits = bits << 1 | (reply[i] >> shift & 1);
      }
    }
    counts = bits << 8 >> 8;
    return Hx711Settings.COUNTS.status(counts);
  }

  /** A chip that stays busy has lost its power or its wire, and comes back with a gain of 128. */
  private ReadStatus noteBusy() {
    long now = clock.nanos();
    if (!busy) {
      busy = true;
      busySince = now;
    }
    return now - busySince > LONGEST_BUSY_NANOS
        ? unsettle(ReadStatus.MISO_STUCK_HIGH)
        : ReadStatus.NOT_FRESH;
  }

  private ReadStatus unsettle(ReadStatus fault) {
    unsettled = UNSETTLED_RESULTS;
    return fault;
  }

  private static boolean endsHigh(byte received) {
    return (received & 1) != 0;
  }

  @Override
  public boolean reopen() {
    return port.reopen();
  }

  @Override
  public void close() {
    port.close();
  }
}
