package dev.steadygain.filter;

import dev.steadygain.codegen.Kernel;
import dev.steadygain.codegen.Program;
import dev.steadygain.expression.Expression;
import dev.steadygain.gains.BlockAlgorithm;
import dev.steadygain.gains.BlockGains;
import dev.steadygain.gains.FieldGains;
import dev.steadygain.gains.Gains;
import dev.steadygain.gains.GainsFile;
import dev.steadygain.model.Channel;
import dev.steadygain.model.Model;
import dev.steadygain.model.Output;
import dev.steadygain.model.Sensor;
import dev.steadygain.model.State;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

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
  final Gains gains;
  final FilterMemory space;
  final Recursion[] blocks;
  final OutputValues outputValues;

  /** The only block of a model of fields. It has the outputs too. */
  final @Nullable FieldRecursion fieldRecursion;

  private final Model model;
  private final double[] single = new double[1];
  private final double[] row;
  private final Snapshot snapshot = new Snapshot();

  // Copies of what the compiled step needs, to save it a load each.
  private final double[] memory;
  private final int channelCount;
  private final int firstEstimate;
  final boolean usesTime;

  /** All blocks' ordinary tick as one piece of straight-line code. */
  private final Kernel compiledStep;

  private final boolean hasCompiledStep;

  /** The same for a tick between the samples of sensors with a rate of their own. */
  private final @Nullable Kernel betweenStep;

  /** The first tick that those steps may not take. */
  private long steadyUntil;

  /** The same where the readings need no screening, and otherwise 0. */
  long unscreenedUntil;

  long tick;

  Filter(Gains gains, CompiledStep.Form form) {
    this.gains = gains;
    model = gains.model();
    space = new FilterMemory(gains);
    memory = space.memory;
    channelCount = space.noSamples.length;
    row = new double[channelCount];
    firstEstimate = space.estimateSlot(0);
    FieldGains field = gains.field();
    fieldRecursion = field == null ? null : new FieldRecursion(field, space);
    blocks =
        fieldRecursion == null
            ? new Recursion[gains.blocks().size()]
            : new Recursion[] {fieldRecursion};
    for (int i = 0; i < gains.blocks().size(); i++) {
      blocks[i] = recursion(gains.blocks().get(i), space);
    }
    outputValues = new OutputValues(gains, space, blocks);
    usesTime = form == CompiledStep.Form.SHARED || usesTime(model);
    Kernel steady = CompiledStep.compile(space, blocks, form, false);
    hasCompiledStep = steady != null;
    compiledStep = steady == null ? new Program().compile() : steady;
    betweenStep = steady == null ? null : CompiledStep.compile(space, blocks, form, true);
    reset();
  }

  private static boolean usesTime(Model model) {
    List<Expression> expressions = new ArrayList<>();
    for (State state : model.states()) {
      expressions.add(state.dynamics());
      expressions.add(Objects.requireNonNullElse(state.linearDynamics(), state.dynamics()));
      expressions.addAll(state.noise().values());
    }
    for (Sensor sensor : model.observations()) {
      expressions.add(sensor.reads());
      expressions.add(Objects.requireNonNullElse(sensor.linearReads(), sensor.reads()));
      expressions.add(sensor.analogSd());
    }
    for (Output output : model.outputs()) {
      expressions.add(output.value());
    }
    for (Expression expression : expressions) {
      if (expression.uses(Model.TIME)) {
        return true;
      }
    }
    return false;
  }

  private static Recursion recursion(BlockGains block, FilterMemory space) {
    BlockAlgorithm algorithm = block.algorithm();
    if (algorithm instanceof BlockAlgorithm.AdaptiveGain adaptive) {
      return new AdaptiveBlock(block, space, adaptive);
    } else if (algorithm instanceof BlockAlgorithm.Regression) {
      return new RegressionBlock(block, space);
    } else if (algorithm instanceof BlockAlgorithm.Feedback feedback) {
      return new FeedbackBlock(block, space, feedback);
    } else if (algorithm instanceof BlockAlgorithm.SecondOrder secondOrder) {
      return new SecondOrderBlock(block, space, secondOrder);
    } else if (algorithm instanceof BlockAlgorithm.Benes benes) {
      return new BenesBlock(block, space, benes);
    } else if (algorithm instanceof BlockAlgorithm.Kalman kalman) {
      return new KalmanBlock(block, space, kalman);
    } else if (algorithm instanceof BlockAlgorithm.Periodic) {
      return new PeriodicBlock(block, space);
    } else if (algorithm instanceof BlockAlgorithm.BoundRecursion bound) {
      return new BoundBlock(block, space, bound);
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
    return new Filter(gains, CompiledStep.Form.FASTEST);
  }

  /** Returns a filter that takes every tick the long way, for tests to compare with. */
  static Filter withoutCompiledStep(Gains gains) {
    return new Filter(gains, CompiledStep.Form.NONE);
  }

  /** Tells whether the next tick, if it is an ordinary one, will take the compiled step. */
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

  /** Returns the names of the model's outputs, in the order of {@link #outputValue}. */
  public List<String> outputs() {
    return model.outputs().stream().map(Output::name).toList();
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
    if (tick < unscreenedUntil) {
      if (usesTime) {
        space.setTime(tick);
      }
      if (compiledStep.run(samples, memory)) {
        tick++;
        return;
      }
    }
    screenAndStep(samples);
  }

  /**
   * Filters arrays of samples, with the same results as single steps and less work for each.
   *
   * @param samples an array for each of the {@link #channels}, all of one length
   * @param estimates an array of that length for each of the {@link #states}, to be filled in
   * @throws IllegalArgumentException if there are too few or too many arrays, or their lengths
   *     differ
   */
  public void step(double[][] samples, double[][] estimates) {
    if (samples.length != channelCount || estimates.length != space.sd.length) {
      throw new IllegalArgumentException(
          "Give an array for each of " + channels() + ", and one for each of " + states() + ".");
    }
    int count = samples[0].length;
    requireLength(samples, count);
    requireLength(estimates, count);
    for (int k = runSteadily(samples, estimates, 0, count);
        k < count;
        k = runSteadily(samples, estimates, k + 1, count)) {
      for (int i = 0; i < channelCount; i++) {
        row[i] = samples[i][k];
      }
      step(row);
      for (int i = 0; i < estimates.length; i++) {
        estimates[i][k] = memory[firstEstimate + i];
      }
    }
  }

  /** Takes as many ordinary ticks as come next, in one loop, and returns the place after them. */
  private int runSteadily(double[][] samples, double[][] estimates, int from, int count) {
    int to = from + (int) Math.min(count - from, Math.max(0, unscreenedUntil - tick));
    if (usesTime || to == from) {
      return from;
    }
    int reached = compiledStep.runOver(samples, estimates, memory, from, to);
    for (int i = 0; reached > from && i < estimates.length; i++) {
      memory[firstEstimate + i] = estimates[i][reached - 1];
    }
    tick += reached - from;
    return reached;
  }

  private static void requireLength(double[][] arrays, int length) {
    for (double[] array : arrays) {
      if (array.length != length) {
        throw new IllegalArgumentException(
            "Give arrays of one length, not of " + length + " and " + array.length + ".");
      }
    }
  }

  private IllegalArgumentException wrongCount(double[] samples) {
    return new IllegalArgumentException(
        "Give one sample for each of " + channels() + ", not " + samples.length + ".");
  }

  private void screenAndStep(double[] readings) {
    space.setTime(tick);
    SampleArrivals.Pattern pattern = space.arrivals.note(readings);
    Kernel ordinary = pattern == SampleArrivals.Pattern.COMPLETE ? compiledStep : betweenStep;
    if (pattern != SampleArrivals.Pattern.IRREGULAR
        && tick < steadyUntil
        && tick >= unscreenedUntil
        && ordinary != null
        && ordinary.run(space.samples, memory)) {
      tick++;
    } else {
      stepEachBlock(pattern != SampleArrivals.Pattern.IRREGULAR && hasCompiledStep);
    }
  }

  /** Takes samples at a time of their own, no earlier than the last. */
  void stepAt(double seconds, double[] readings) {
    space.setTime(seconds, tick == 0);
    space.arrivals.note(readings);
    stepEachBlock(false);
  }

  /** Passes over ticks at once, with nothing predicted. */
  void jump(long ticks) {
    tick += ticks;
    allowSteadyUntil(0);
  }

  private void stepEachBlock(boolean mayHandOver) {
    space.takeInputs();
    long until = mayHandOver ? Long.MAX_VALUE : 0;
    for (Recursion block : blocks) {
      block.step(tick);
      until = Math.min(until, block.handOver(tick));
    }
    allowSteadyUntil(until);
    tick++;
  }

  /** Lets the compiled step go on past a change of gains, if every block allows that. */
  void takeUpGains(long due) {
    long until = Long.MAX_VALUE;
    for (Recursion block : blocks) {
      until = Math.min(until, block.takeUpGains(due));
    }
    allowSteadyUntil(until);
  }

  private void allowSteadyUntil(long until) {
    steadyUntil = until;
    unscreenedUntil = space.arrivals.isPlain() ? until : 0;
  }

  /**
   * Passes over ticks that had no samples. The result is that of so many steps with NaN, in bounded
   * time.
   */
  public void skip(long ticks) {
    long end = tick + Math.min(Math.max(ticks, 0), Long.MAX_VALUE - tick);
    while (tick < end) {
      screenAndStep(space.noSamples);
      boolean frozen = true;
      for (Recursion block : blocks) {
        frozen &= block.isLost();
      }
      tick = frozen ? Math.max(tick, end - 1) : tick;
    }
  }

  /** Returns to the state before the first sample. */
  public void reset() {
    tick = 0;
    allowSteadyUntil(0);
    space.reset();
    outputValues.invalidate();
    for (Recursion block : blocks) {
      block.reset();
    }
  }

  /** Copies all that is remembered to or from an array, and returns where that ends. */
  int snapshot(double @Nullable [] numbers, int offset, boolean save) {
    snapshot.begin(numbers, offset, save);
    tick = snapshot.of(tick);
    allowSteadyUntil(snapshot.of(steadyUntil));
    space.snapshot(snapshot);
    for (Recursion block : blocks) {
      block.snapshot(snapshot);
    }
    outputValues.invalidate();
    return snapshot.position();
  }

  void widen(long ticksAway) {
    space.setTime(tick);
    space.arrivals.reset();
    for (Recursion block : blocks) {
      block.widen(tick, ticksAway);
    }
    allowSteadyUntil(0);
    tick += ticksAway;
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
    return space.sd(state);
  }

  /**
   * Returns one of the {@link #outputs} at the last estimates, or NaN if it is not defined there.
   */
  public double outputValue(int output) {
    return fieldRecursion == null
        ? outputValues.value(output, tick)
        : fieldRecursion.outputValue(output);
  }

  /**
   * Returns that value's root mean square error, carried from the states' by its slopes, or NaN
   * where it is unknown.
   */
  public double outputSd(int output) {
    return fieldRecursion == null ? outputValues.sd(output, tick) : fieldRecursion.outputSd(output);
  }

  /** Returns the names of the model's fields. A model has fields or states, never both. */
  public List<String> fields() {
    return model.fieldNames();
  }

  /**
   * Returns a view of one of the {@link #fields}, which follows the filter's steps.
   *
   * @throws IllegalArgumentException if there is no such field
   */
  public FieldEstimate field(String name) {
    int place = fields().indexOf(name);
    if (fieldRecursion == null || place < 0) {
      throw new IllegalArgumentException(
          "The fields are " + fields() + ", and " + name + " is not among them.");
    }
    return new FieldEstimate(fieldRecursion, model.fields().get(place), place);
  }

  /** Returns the {@link Fault#bit}s of what was wrong with a channel in the last step. */
  public int faults(int channel) {
    return space.faults[Objects.checkIndex(channel, channelCount)];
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
    return blocks[space.blockOf[state]].output(state, estimate(state));
  }

  /**
   * Returns the factor on a state's gain that {@code kappa = "adaptive"} has reached, or else NaN.
   */
  public double kappa(int state) {
    if (fieldRecursion != null) {
      return fieldRecursion.kappa();
    }
    return blocks[space.blockOf[state]] instanceof AdaptiveBlock adaptive
        ? adaptive.kappa()
        : Double.NaN;
  }
}
