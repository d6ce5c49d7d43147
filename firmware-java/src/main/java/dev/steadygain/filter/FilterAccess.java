package dev.steadygain.filter;

import dev.steadygain.expression.Expression;
import dev.steadygain.gains.BlockGains;
import dev.steadygain.model.Field;
import dev.steadygain.model.Output;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * What Steadygain's own modules need of a filter beyond its API. A quantity is a place in {@link
 * Model#quantities}: the states, then the outputs.
 *
 * @hidden
 */
@SuppressWarnings({"exports", "InvalidBlockTag"}) // The linter does not know @hidden.
public final class FilterAccess {
  private static final double MAX_TICKS_AWAY = 1e15;

  private FilterAccess() {}

  public static double value(Filter filter, int quantity) {
    int states = filter.space.sd.length;
    return quantity < states ? filter.estimate(quantity) : filter.outputValue(quantity - states);
  }

  public static double sd(Filter filter, int quantity) {
    int states = filter.space.sd.length;
    return quantity < states ? filter.sd(quantity) : filter.outputSd(quantity - states);
  }

  /** Tells whether the samples so far give a quantity's value a meaning. */
  public static boolean isDetermined(Filter filter, int quantity) {
    if (filter.fieldRecursion != null) {
      return filter.fieldRecursion.isDetermined(quantity);
    }
    int states = filter.space.sd.length;
    return quantity < states
        ? !filter.space.undetermined[quantity]
        : filter.outputValues.isDetermined(quantity - states, filter.ticks());
  }

  /**
   * Tells whether a row holds a quantity's value. Recordings have always kept a state's stand-in
   * while a filter with fixed gains waits for a sample.
   */
  public static boolean isRecorded(Filter filter, int quantity) {
    return isDetermined(filter, quantity)
        || (quantity < filter.space.sd.length
            && filter.blocks[filter.space.blockOf[quantity]].showsStandIns());
  }

  /**
   * Returns groups of channels, such that a quantity rests on measurements only while some channel
   * of every group is alive. A block's sensors are one group, and each input is a group of its own.
   */
  public static int[][] channelsBehind(Filter filter, int quantity) {
    FilterMemory space = filter.space;
    Expression value =
        space.model.quantities().get(quantity) instanceof Output output
            ? output.value()
            : Expression.named(space.variables.get(quantity));
    List<int[]> groups = new ArrayList<>();
    List<Expression> drivers = new ArrayList<>(List.of(value));
    for (BlockGains block : filter.gains.blocks()) {
      if (Arrays.stream(block.states()).anyMatch(state -> value.uses(space.variables.get(state)))) {
        groups.add(
            Arrays.stream(block.sensors())
                .map(sensor -> space.inputs + sensor)
                .filter(channel -> channel < space.noSamples.length)
                .toArray());
        drivers.addAll(block.reads());
        drivers.addAll(block.discretisation().terms());
      }
    }
    for (Field field : space.model.fields()) {
      drivers.add(field.drift());
      field.edges().forEach(edge -> drivers.add(edge.value()));
    }
    if (space.model.hasFields()) {
      groups.add(IntStream.range(space.inputs, space.noSamples.length).toArray());
    }
    for (int input : space.inputsOf(drivers)) {
      groups.add(new int[] {input});
    }
    groups.removeIf(group -> group.length == 0);
    return groups.toArray(new int[0][]);
  }

  /** Returns how many numbers hold all that the filter remembers. */
  public static int snapshotSize(Filter filter) {
    return filter.snapshot(null, 0, true);
  }

  /** Copies all that the filter remembers into an array, from an offset. It allocates nothing. */
  public static void save(Filter filter, double[] numbers, int offset) {
    filter.snapshot(numbers, offset, true);
  }

  /** Returns a filter with the same gains to the very state that was saved. */
  public static void restore(Filter filter, double[] numbers, int offset) {
    filter.snapshot(numbers, offset, false);
  }

  /**
   * Goes on from a saved state after some time away. The estimates stay where they were, their
   * errors widen, and the time runs on.
   *
   * @throws IllegalArgumentException if the numbers are not a snapshot of such a filter
   */
  public static void resume(Filter filter, double[] numbers, double secondsAway) {
    if (numbers.length != snapshotSize(filter)) {
      throw new IllegalArgumentException("The saved state is not of this filter.");
    }
    restore(filter, numbers, 0);
    filter.widen(Math.max(0, Math.round(Math.min(secondsAway * filter.rate(), MAX_TICKS_AWAY))));
  }

  /** The same from where the filter stands, after a whole number of ticks. */
  public static void resumeAfter(Filter filter, long ticks) {
    long widened = Math.min(ticks, (long) MAX_TICKS_AWAY);
    filter.widen(widened);
    filter.skip(ticks - widened);
  }
}
