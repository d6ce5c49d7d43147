package dev.steadygain.hil.protocol;

import dev.steadygain.codegen.VectorFunction;
import dev.steadygain.filter.Filter;
import dev.steadygain.gains.BlockAlgorithm;
import dev.steadygain.gains.BlockGains;
import dev.steadygain.gains.Gains;
import dev.steadygain.model.Model;
import dev.steadygain.model.Sensor;
import java.util.ArrayList;
import java.util.List;

/**
 * Turns a tick's cue into its samples, at both ends of the link and without allocating.
 *
 * <p>A cue begins with a value for each channel, which as a rule is the sample. But under {@code
 * feedback} a sensor reads h(x − d) + v, where d is the filter's latest output, which the host
 * cannot know ahead. So the value is v, and x follows in a place of its own. An x of NaN opens that
 * loop, and the value is again the sample.
 */
public final class SampleSource {
  /**
   * A sensor under feedback: its channel, the state that it reads, and that state's place in a cue.
   */
  public record FeedbackTap(int channel, int state, int place) {}

  private final double rate;
  private final int states;
  private final int inputs;
  private final int channels;
  private final FeedbackTap[] taps;
  private final VectorFunction[] reads;
  private final double[] point;
  private final double[] reading = new double[1];

  public SampleSource(Gains gains) {
    Model model = gains.model();
    rate = model.rate();
    states = model.states().size();
    inputs = model.inputs().size();
    channels = model.channels().size();
    point = new double[model.variables().size()];
    List<FeedbackTap> found = new ArrayList<>();
    for (BlockGains block : gains.blocks()) {
      if (block.algorithm() instanceof BlockAlgorithm.Feedback) {
        for (int sensor : block.sensors()) {
          found.add(new FeedbackTap(inputs + sensor, block.states()[0], channels + found.size()));
        }
      }
    }
    taps = found.toArray(new FeedbackTap[0]);
    reads = new VectorFunction[taps.length];
    for (int i = 0; i < taps.length; i++) {
      Sensor sensor = model.sensors().get(taps[i].channel() - inputs);
      reads[i] = new VectorFunction(List.of(sensor.reads()), model.variables());
    }
  }

  /** Returns the numbers in a cue. */
  public int width() {
    return channels + taps.length;
  }

  public List<FeedbackTap> taps() {
    return List.of(taps);
  }

  /** Works out the samples for the step that the filter is about to take. */
  public void samples(double[] cue, Filter filter, double[] samples) {
    System.arraycopy(cue, 0, samples, 0, channels);
    System.arraycopy(cue, 0, point, states, inputs);
    point[states + inputs] = filter.ticks() / rate;
    for (int i = 0; i < taps.length; i++) {
      FeedbackTap tap = taps[i];
      if (!Double.isNaN(cue[tap.place()])) {
        point[tap.state()] = cue[tap.place()] - filter.output(tap.state());
        reads[i].evaluate(point, reading);
        samples[tap.channel()] += reading[0];
      }
    }
  }
}
