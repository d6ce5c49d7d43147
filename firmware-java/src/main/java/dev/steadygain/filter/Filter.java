package dev.steadygain.filter;

import dev.steadygain.codegen.Kernel;
import dev.steadygain.codegen.Program;
import dev.steadygain.gains.BlockAlgorithm;
import dev.steadygain.gains.BlockGains;
import dev.steadygain.gains.Gains;
import dev.steadygain.gains.GainsFile;
import dev.steadygain.model.Channel;
import dev.steadygain.model.Model;
import java.util.List;
import java.util.Objects;

/**
 * A running filter. Call {@link #step} once a sample period, then read the estimates.
 *
 * <pre>{@code
 * Filter filter = Filter.fromGains(Files.readString(Path.of("scale.gains")));
 * filter.step(sample);
 * double mass = filter.estimate(0);
 * }</pre>
 *
 * <p>A step allocates nothing, takes no lock, and gives the same bits on every machine. No sample
 * can make an estimate NaN. An instance serves one thread.
 */
public final class Filter {
  private final Model model;
  private final FilterMemory space;
  private final BlockFilter[] blocks;
  private final double[] single = new double[1];

  // Copies of what the steady step needs, to save it a load each.
  private final double[] memory;
  private final int channelCount;
  private final int firstEstimate;
  private final boolean usesTime;

  /** All blocks' ordinary tick as one piece of straight-line code. */
  private final Kernel steadyStep;

  private final boolean hasSteadyStep;
  private long steadyUntil;
  private long tick;

  private Filter(Gains gains, boolean compileSteadyStep) {
    model = gains.model();
    space = new FilterMemory(gains);
    memory = space.memory;
    channelCount = space.faults.length;
    firstEstimate = space.estimateSlot(0);
    blocks = new BlockFilter[gains.blocks().size()];
    boolean timed = false;
    for (int i = 0; i < blocks.length; i++) {
      blocks[i] = blockFilter(gains, i, space);
      timed |= blocks[i].usesTime();
    }
    usesTime = timed;
    Program program = new Program();
    hasSteadyStep = compileSteadyStep && SteadyStep.emit(program, space, blocks);
    steadyStep = (hasSteadyStep ? program : new Program()).compile();
    reset();
  }

  private static BlockFilter blockFilter(Gains gains, int index, FilterMemory space) {
    BlockGains block = gains.blocks().get(index);
    BlockAlgorithm variation = block.algorithm();
    if (variation instanceof BlockAlgorithm.AdaptiveGain adaptive) {
      return new AdaptiveBlock(block, space, adaptive);
    } else if (variation instanceof BlockAlgorithm.Regression) {
      return new RegressionBlock(block, space);
    } else if (variation instanceof BlockAlgorithm.Feedback feedback) {
      return new FeedbackBlock(block, space, feedback);
    } else if (variation instanceof BlockAlgorithm.SecondOrder secondOrder) {
      return new SecondOrderBlock(block, space, secondOrder);
    } else if (variation instanceof BlockAlgorithm.Benes benes) {
      return new BenesBlock(block, space, benes);
    }
    return new ScheduledBlock(block, space);
  }

  /**
   * Makes a filter from the text of a gains file.
   *
   * @throws dev.steadygain.error.InputException if the text is damaged or of a newer format
   */
  public static Filter fromGains(String text) {
    return of(GainsFile.parse("The text", text));
  }

  /**
   * For Steadygain's own modules: other programs use {@link #fromGains}.
   *
   * @hidden
   */
  @SuppressWarnings({"exports", "InvalidBlockTag"}) // The linter does not know @hidden.
  public static Filter of(Gains gains) {
    return new Filter(gains, true);
  }

  /** Returns a filter that takes every tick the long way, for tests to compare with. */
  static Filter withoutSteadyStep(Gains gains) {
    return new Filter(gains, false);
  }

  /** Tells whether the next tick, if it is an ordinary one, will take the steady step. */
  boolean isSteady() {
    return tick < steadyUntil;
  }

  /** Returns the samples a second that the gains were designed for. */
  public double rate() {
    return model.rate();
  }

  /** Returns the states' names, in the order of {@link #estimate}. */
  public List<String> states() {
    return model.stateNames();
  }

  /**
   * Returns the names of the inputs and then the sensors, in the order that {@link #step} takes.
   */
  public List<String> channels() {
    return model.channels().stream().map(Channel::name).toList();
  }

  /** Takes the sample of a model that has one sensor and no input. NaN is a lost sample. */
  public void step(double sample) {
    single[0] = sample;
    step(single);
  }

  /**
   * Takes one sample of each of the {@link #channels}, in its own unit. NaN is a lost sample.
   *
   * @throws IllegalArgumentException if there are too few or too many
   */
  public void step(double[] samples) {
    if (samples.length != channelCount) {
      throw wrongCount(samples);
    }
    if (isSteady()) {
      if (usesTime) {
        space.setTime(tick);
      }
      if (steadyStep.run(samples, memory)) {
        tick++;
        return;
      }
    }
    stepEachBlock(samples);
  }

  private IllegalArgumentException wrongCount(double[] samples) {
    return new IllegalArgumentException(
        "Give one sample for each of " + channels() + ", not " + samples.length + ".");
  }

  private void stepEachBlock(double[] samples) {
    space.setTime(tick);
    long until = space.holdInputs(samples) && hasSteadyStep ? Long.MAX_VALUE : 0;
    for (BlockFilter block : blocks) {
      block.step(samples, tick);
      until = Math.min(until, block.handOver());
    }
    steadyUntil = until;
    tick++;
  }

  /**
   * Passes over ticks that had no samples. The result is that of so many steps with NaN, in bounded
   * time.
   */
  public void skip(long ticks) {
    long end = tick + Math.min(Math.max(ticks, 0), Long.MAX_VALUE - tick);
    while (tick < end) {
      stepEachBlock(space.noSamples);
      boolean frozen = true;
      for (BlockFilter block : blocks) {
        frozen &= block.isLost();
      }
      tick = frozen ? Math.max(tick, end - 1) : tick;
    }
  }

  /** Returns to the state before the first sample. */
  public void reset() {
    tick = 0;
    steadyUntil = 0;
    space.reset();
    for (BlockFilter block : blocks) {
      block.reset();
    }
  }

  /** Returns the number of ticks so far. */
  public long ticks() {
    return tick;
  }

  /** Returns a state's estimate after the last step. */
  public double estimate(int state) {
    return memory[firstEstimate + Objects.checkIndex(state, space.sd.length)];
  }

  /**
   * Returns the root mean square error of that estimate, or NaN where it is unknown. It is the
   * certificate's upper bound while that holds, and grows when samples are lost.
   */
  public double sd(int state) {
    return space.sd[state];
  }

  /** Returns the {@link Fault#bit}s of what was wrong with a channel in the last step. */
  public int faults(int channel) {
    return space.faults[channel];
  }

  /** Tells whether the last step found nothing wrong. */
  public boolean ok() {
    int all = 0;
    for (int faults : space.faults) {
      all |= faults;
    }
    return all == 0;
  }

  /**
   * Returns the value that a DAC should put out for a state: the estimate or, for the {@code
   * feedback} filter, what the circuit must subtract before the next sample.
   */
  public double output(int state) {
    return blocks[space.blockOf[state]].output(state);
  }

  /**
   * Returns the factor on a state's gain that {@code kappa = "adaptive"} has reached, or else NaN.
   */
  public double kappa(int state) {
    return blocks[space.blockOf[state]] instanceof AdaptiveBlock adaptive
        ? adaptive.kappa()
        : Double.NaN;
  }
}
