package dev.steadygain.output.mqtt;

import dev.steadygain.filter.Filter;
import dev.steadygain.filter.FilterAccess;
import dev.steadygain.gains.Gains;
import dev.steadygain.model.Model;
import dev.steadygain.model.Output;
import dev.steadygain.model.Quantity;
import dev.steadygain.model.State;
import dev.steadygain.output.Row;
import dev.steadygain.output.Status;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Turns a row into what others may act on. An estimate that no working sensor stands behind is the
 * model's invention, and is withheld; the rest may be rounded to what their errors support.
 */
final class PublishedValues {
  private static final int SILENT = Status.STALE.bit() | Status.STUCK.bit();
  private static final int CLIPPED = Status.RAIL.bit() | Status.HELD.bit();
  private static final int UNUSED = Status.REJECTED.bit() | Status.INVALID.bit();
  private static final MathContext ERROR_DIGITS = new MathContext(2);
  private static final MathContext DIGITS_WITH_NO_ERROR = new MathContext(6);

  /** For each quantity, groups of channels, each of which needs one that works. */
  private final List<List<int[]>> groups = new ArrayList<>();

  private final int firstSensor;
  private final boolean rounds;

  PublishedValues(Gains gains, boolean rounds) {
    this.rounds = rounds;
    Model model = gains.model();
    firstSensor = model.inputs().size();
    Filter filter = Filter.of(gains);
    for (Quantity quantity : model.quantities()) {
      List<int[]> behind =
          new ArrayList<>(List.of(FilterAccess.channelsBehind(filter, groups.size())));
      for (String state : model.stateNames()) {
        if (quantity instanceof Output output
            ? output.value().uses(state)
            : quantity.name().equals(state)) {
          behind.add(nearestSensors(model, state));
        }
      }
      behind.removeIf(group -> group.length == 0);
      groups.add(behind);
    }
  }

  /**
   * Returns the sensors that read a state or, if none does, the states that it moves. Others in its
   * block may know nothing of it, as a load cell's thermometer knows nothing of the load.
   */
  private int[] nearestSensors(Model model, String state) {
    Set<String> moved = new HashSet<>(Set.of(state));
    while (true) {
      int[] readers =
          IntStream.range(0, model.sensors().size())
              .filter(i -> model.sensors().get(i).reads().usesAny(moved))
              .map(i -> firstSensor + i)
              .toArray();
      List<String> next =
          model.states().stream()
              .filter(s -> s.dynamics().usesAny(moved))
              .map(State::name)
              .toList();
      if (readers.length > 0 || !moved.addAll(next)) {
        return readers;
      }
    }
  }

  void apply(Row row) {
    for (int quantity = 0; quantity < groups.size(); quantity++) {
      double value = row.estimate(quantity);
      double sd = row.sd(quantity);
      boolean standIn = Double.isNaN(sd) && isWaiting(groups.get(quantity), row);
      if (standIn
          || !Double.isFinite(value)
          || !groups.get(quantity).stream().allMatch(group -> works(group, row))) {
        row.setEstimate(quantity, Double.NaN, Double.NaN);
      } else if (rounds && sd > 0 && Double.isFinite(sd)) {
        row.setEstimate(
            quantity,
            new BigDecimal(value).setScale(decimals(sd), RoundingMode.HALF_EVEN).doubleValue(),
            new BigDecimal(sd).round(ERROR_DIGITS).doubleValue());
      } else if (rounds) {
        row.setEstimate(
            quantity, new BigDecimal(value).round(DIGITS_WITH_NO_ERROR).doubleValue(), sd);
      }
    }
  }

  /** Returns the place of an error's first digit. Rounding there adds at most 4% to the error. */
  static int decimals(double sd) {
    return (int) -Math.floor(Math.log10(sd));
  }

  /** An input at a rail is often just that, as when a heater is off; a sensor there has clipped. */
  private boolean works(int[] group, Row row) {
    boolean any = false;
    for (int channel : group) {
      int latest = row.latestSampleStatus(channel);
      boolean silent =
          ((row.status(channel) | latest) & SILENT) != 0 || Status.WAITING.isIn(latest);
      boolean clipped = channel >= firstSensor && (latest & CLIPPED) != 0;
      if (clipped && !silent && (latest & UNUSED) == 0) {
        return false; // The filter has used it, so the others cannot make up for it.
      }
      any |= !silent && !clipped;
    }
    return any;
  }

  private static boolean isWaiting(List<int[]> groups, Row row) {
    return groups.stream()
        .flatMapToInt(Arrays::stream)
        .anyMatch(channel -> Status.WAITING.isIn(row.status(channel)));
  }
}
