package dev.steadygain.gains;

import dev.steadygain.expression.Expression;
import dev.steadygain.model.FilterKind;
import java.util.List;

/**
 * The filter for one independent group of states and sensors. Matrices are flat, row by row.
 *
 * @param states places in the model's list of states
 * @param sensors places in the model's list of sensors
 * @param discretisation the filter's predictor
 * @param reads what the filter expects each sensor to read
 * @param schedule the gains over time; the last row holds for ever
 * @param startsOnSchedule false where the start is too uncertain for the schedule, so that the
 *     filter begins as it does after a gap
 */
public record BlockGains(
    FilterKind kind,
    int[] states,
    int[] sensors,
    Discretisation discretisation,
    List<Expression> reads,
    BlockAlgorithm algorithm,
    List<GainRow> schedule,
    boolean startsOnSchedule,
    ErrorModel errors,
    Bounds bounds) {
  /** The most numbers that the rows of all schedules in one file may hold. */
  public static final int MAX_TABLE_NUMBERS = 400_000;

  /**
   * The steady mean square error of each state lies between these; NaN stands for no bound.
   *
   * @param reportsSd whether the schedule's covariance may be shown as the estimate's error
   */
  public record Bounds(double[] lower, double[] upper, boolean reportsSd) {}

  public GainRow steadyRow() {
    return schedule.get(algorithm instanceof BlockAlgorithm.Periodic ? 0 : schedule.size() - 1);
  }

  /** Returns the number of columns in a row's gain. */
  public int gainWidth() {
    return algorithm.gainWidth(states.length, sensors.length);
  }
}
