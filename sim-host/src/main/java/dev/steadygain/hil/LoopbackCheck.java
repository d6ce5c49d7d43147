package dev.steadygain.hil;

import dev.steadygain.acquisition.Wiring;
import dev.steadygain.hil.protocol.LoopbackWire;
import dev.steadygain.output.Status;
import dev.steadygain.report.Decimator;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Checks that the ADC reads, on one wire of the analog loop, what the DAC played. */
final class LoopbackCheck {
  private static final List<Status> BROKEN =
      List.of(Status.BUS_ERROR, Status.MISO_HIGH, Status.CHIP_RESET, Status.DAC_ERROR);

  final Decimator played = new Decimator();
  final Decimator read = new Decimator();
  final Decimator differences = new Decimator();

  private final HilPlan plan;
  private final LoopbackWire lead;
  private final NoiseLevels noise;
  private final double steps;
  private long readings;
  private long clipped;
  private double playedSum;
  private double readSum;
  private double errorSquares;
  private double allowedSquares;
  private double noiseSquares;
  private @Nullable Status broken;

  LoopbackCheck(HilPlan plan, LoopbackWire lead) {
    this.plan = plan;
    this.lead = lead;
    noise = new NoiseLevels(plan.model());
    steps = lead.dac().voltsPerCode() + Wiring.of(plan.model()).scale(lead.channel()).step();
  }

  LoopbackWire lead() {
    return lead;
  }

  void add(TickRecord tick) {
    double wanted = tick.wanted()[lead.place()];
    double sample = tick.host().sample(lead.place());
    for (Status status : BROKEN) {
      broken = status.isIn(tick.host().status(lead.place())) ? status : broken;
    }
    clipped += Double.isNaN(wanted) || lead.reaches(wanted) ? 0 : 1;
    boolean comparable = lead.reaches(wanted) && !Double.isNaN(sample);
    double out = comparable ? lead.volts(wanted) : Double.NaN;
    double in = comparable ? lead.volts(sample) : Double.NaN;
    played.add(tick.host().time(), out);
    read.add(tick.host().time(), in);
    differences.add(tick.host().time(), 1e3 * (in - out));
    if (comparable) {
      double noiseVolts =
          Math.min(
              noise.at(tick.number(), lead.place())
                  / Math.max(lead.slope(lead.code(wanted)), Double.MIN_NORMAL),
              lead.dac().highestVolts());
      readings++;
      playedSum += out;
      readSum += in;
      errorSquares += (in - out) * (in - out);
      noiseSquares += noiseVolts * noiseVolts;
      // A dead input is out by the whole noise at least, so half of it tells the two apart.
      allowedSquares += Math.pow(Math.max(noiseVolts / 2, 2 * steps), 2);
    }
  }

  boolean hasClipped() {
    return clipped > 0;
  }

  /** Returns the root mean square of what was read less what was played, in volts. */
  double error() {
    return Math.sqrt(errorSquares / readings);
  }

  double tolerance() {
    return plan.loopTolerance() > 0 ? plan.loopTolerance() : Math.sqrt(allowedSquares / readings);
  }

  /** Returns the loop's error, up to its tolerance, as a share of the sensor's noise variance. */
  double addedNoise() {
    return noiseSquares > 0
        ? Math.pow(Math.min(error(), tolerance()), 2) * readings / noiseSquares
        : 0;
  }

  Check check() {
    String name = "loop of " + lead.channel().name();
    String wire = "DAC output " + lead.output() + " to ADC channel " + lead.pin();
    if (broken != null) {
      return Check.of(
          name,
          false,
          "A converter failed: "
              + broken.meaning()
              + ". steadygain-device probe tests the ADC alone.");
    } else if (readings == 0) {
      return Check.of(
          name,
          false,
          clipped > 0
              ? "The signal lay beyond the DAC's range throughout. Check the channel's convert and"
                  + " the DAC's vref."
              : "No sample went round the loop, from " + wire + ".");
    }
    boolean sound = error() <= tolerance();
    String measured =
        "From "
            + wire
            + " the error is "
            + VerdictText.amount(1e3 * error(), "mV")
            + " rms, with a mean of "
            + VerdictText.amount(1e3 * (readSum - playedSum) / readings, "mV")
            + ", where "
            + VerdictText.amount(1e3 * tolerance(), "mV")
            + " rms is allowed.";
    String advice =
        String.format(
            Locale.ROOT,
            " On average the DAC played %.4f V and the ADC read %.4f V. Check the wire, the common"
                + " ground and each chip's vref.",
            playedSum / readings,
            readSum / readings);
    String beyond =
        clipped == 0
            ? ""
            : " The DAC's range was too small for " + VerdictText.count(clipped, "sample") + ".";
    return Check.of(name, sound, measured + (sound ? "" : advice) + beyond);
  }
}
