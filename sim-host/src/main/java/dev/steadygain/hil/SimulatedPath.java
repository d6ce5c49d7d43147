package dev.steadygain.hil;

import dev.steadygain.gains.Gains;
import dev.steadygain.hil.protocol.SampleSource;
import dev.steadygain.model.Model;
import dev.steadygain.simulation.RandomPath;
import java.util.Arrays;
import java.util.List;

/** A random path of the model. */
final class SimulatedPath implements Stimulus {
  private final Model model;
  private final RandomPath plant;
  private final List<SampleSource.FeedbackTap> taps;
  private final long seed;
  private final long ticks;

  SimulatedPath(Gains gains, long seed, long ticks) {
    this.seed = seed;
    this.ticks = ticks;
    model = gains.model();
    taps = new SampleSource(gains).taps();
    plant = RandomPath.of(gains);
    plant.start(seed, 0);
  }

  @Override
  public long ticks() {
    return ticks;
  }

  @Override
  public Moment next() {
    double[] truth = new double[model.quantities().size()];
    Arrays.setAll(truth, i -> plant.hasDiverged() ? Double.NaN : plant.truth(i));
    double[] cancelled = new double[model.states().size()];
    taps.forEach(tap -> cancelled[tap.state()] = plant.truth(tap.state()));
    double[] samples = new double[model.channels().size()];
    plant.sample(cancelled, samples);
    int inputs = model.inputs().size();
    double[] noise = new double[samples.length];
    Arrays.setAll(noise, channel -> channel < inputs ? 0 : plant.noise(channel - inputs));
    plant.advance();
    return new Moment(samples, noise, truth);
  }

  @Override
  public String description() {
    return "a simulated path (seed " + seed + ")";
  }
}
