package dev.steadygain.hil;

import dev.steadygain.hil.protocol.SampleSource;
import dev.steadygain.loop.Loop;
import java.util.Arrays;
import java.util.SplittableRandom;

/** Makes each tick's cue from the signal and the injected faults. */
final class StimulusGenerator {
  /**
   * One tick's part.
   *
   * @param numbers what the device is sent, as {@link SampleSource} lays it out
   * @param injected whether each channel's sample was tampered with
   */
  record Cue(double[] numbers, double[] truth, boolean[] injected) {}

  static final int SPIKE_SDS = 50;

  /** Dropouts come in bursts of up to this many, so that the filter also goes stale. */
  private static final int MAX_BURST = 10;

  private final HilPlan plan;
  private final SampleSource circuit;
  private final NoiseLevels noise;
  private final SplittableRandom random;
  private final double burstChance;
  private final long stuckFrom;
  private final long stuckTicks;
  private final int[] burstLeft;
  private final double[] held;
  private long tick;

  StimulusGenerator(HilPlan plan) {
    this.plan = plan;
    circuit = new SampleSource(plan.gains());
    noise = new NoiseLevels(plan.model());
    random = new SplittableRandom(plan.seed()).split();
    double share = plan.faults().dropouts() / 100;
    burstChance = share / (share + (1 - share) * (MAX_BURST + 1) / 2);
    stuckFrom = plan.ticks() / 2;
    stuckTicks =
        plan.faults().stuck() > 0 ? Loop.ticksIn(plan.faults().stuck(), plan.model().rate()) : 0;
    burstLeft = new int[plan.model().channels().size()];
    held = new double[burstLeft.length];
    Arrays.fill(held, Double.NaN);
  }

  Cue next() {
    Stimulus.Moment moment = plan.signal().next();
    double[] samples = moment.samples();
    // The stuck value is the last before, so that each stuck tick repeats one.
    boolean stuck = tick > 0 && tick >= stuckFrom && tick - stuckFrom < stuckTicks;

    double[] numbers = Arrays.copyOf(samples, circuit.width());
    boolean[] injected = new boolean[samples.length];
    for (int channel = plan.model().inputs().size(); channel < samples.length; channel++) {
      double offset = offset(channel);
      // A tick with no sample, as between those of a slow sensor, has nothing to tamper with.
      boolean present = !Double.isNaN(samples[channel]);
      if (present && (!stuck || Double.isNaN(held[channel]))) {
        held[channel] = samples[channel];
      }
      injected[channel] = present && (stuck || offset != 0);
      numbers[channel] = injected[channel] ? held[channel] + offset : samples[channel];
    }
    for (SampleSource.FeedbackTap tap : circuit.taps()) {
      int channel = tap.channel();
      numbers[tap.place()] = stuck ? Double.NaN : moment.truth()[tap.state()];
      if (!Double.isNaN(numbers[tap.place()])) {
        numbers[channel] = moment.noise()[channel] + (numbers[channel] - samples[channel]);
      }
    }
    tick++;
    return new Cue(numbers, moment.truth(), injected);
  }

  /** Returns NaN for a dropout, the size of a spike, or 0. */
  private double offset(int channel) {
    if (burstLeft[channel] == 0 && random.nextDouble() < burstChance) {
      burstLeft[channel] = 1 + random.nextInt(MAX_BURST);
    }
    if (burstLeft[channel] > 0) {
      burstLeft[channel]--;
      return Double.NaN;
    }
    return random.nextDouble() < plan.faults().spikes() / 100
        ? (random.nextBoolean() ? SPIKE_SDS : -SPIKE_SDS) * noise.at(tick, channel)
        : 0;
  }
}
