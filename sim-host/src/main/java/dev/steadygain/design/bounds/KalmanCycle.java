package dev.steadygain.design.bounds;

import dev.steadygain.design.analysis.Block;
import dev.steadygain.gains.GainRow;
import dev.steadygain.linalg.LinearSystem;
import dev.steadygain.linalg.Matrices;
import dev.steadygain.linalg.Riccati;
import dev.steadygain.linalg.RiccatiSpan;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.ejml.simple.SimpleMatrix;

/**
 * The settled Kalman filter of sensors that each have their own rate. It repeats with the least
 * common multiple of their periods.
 *
 * @param rows one for each tick, from that at which all are due
 * @param worst each state's largest variance at any tick
 * @param best its smallest
 * @param anyPhase whether those two hold however the sensors are staggered
 */
public record KalmanCycle(List<GainRow> rows, double[] worst, double[] best, boolean anyPhase) {
  /** The most work for a cycle, and again for all its staggered forms, in multiplications. */
  private static final double MAX_WORK = 2e7;

  /** Returns empty if the cycle is too long to work out, or if the error does not settle. */
  public static Optional<KalmanCycle> of(Block block, LinearSystem system) {
    int[] every = block.sensors().stream().mapToInt(sensor -> sensor.sampling().every()).toArray();
    double length = length(every);
    double work = length * (Math.pow(block.size(), 3) + 100);
    List<GainRow> rows = work > MAX_WORK ? List.of() : rows(system, every, new int[every.length]);
    if (rows.isEmpty()) {
      return Optional.empty();
    }
    int n = block.size();
    double[] worst = new double[n];
    double[] best = new double[n];
    Arrays.fill(best, Double.POSITIVE_INFINITY);
    // Time has no origin, so the slowest sensor keeps its phase.
    int[] phases = every.clone();
    phases[
            IntStream.range(0, every.length)
                .reduce((a, b) -> every[b] > every[a] ? b : a)
                .orElseThrow()] =
        1;
    double forms = Arrays.stream(phases).asDoubleStream().reduce(1, (a, b) -> a * b);
    boolean anyPhase = forms == 1 || forms * work <= MAX_WORK / 20;
    for (int form = 0; form < (anyPhase ? forms : 1); form++) {
      List<GainRow> cycle = form == 0 ? rows : rows(system, every, offsets(form, phases));
      if (cycle.isEmpty()) {
        return Optional.empty();
      }
      for (GainRow row : cycle) {
        Arrays.setAll(worst, i -> Math.max(worst[i], row.covariance()[i * n + i]));
        Arrays.setAll(best, i -> Math.min(best[i], row.covariance()[i * n + i]));
      }
    }
    return Optional.of(new KalmanCycle(rows, worst, best, anyPhase));
  }

  private static double length(int[] every) {
    long length = 1;
    for (int ticks : every) {
      long gcd = BigInteger.valueOf(length).gcd(BigInteger.valueOf(ticks)).longValue();
      length = Math.min(Integer.MAX_VALUE, length / gcd * ticks);
    }
    return (double) length;
  }

  private static int[] offsets(int form, int[] phases) {
    int[] offsets = new int[phases.length];
    for (int j = 0, left = form; j < phases.length; left /= phases[j++]) {
      offsets[j] = left % phases[j];
    }
    return offsets;
  }

  /** Joins the cycle's ticks into one, solves that, and then goes round once. */
  private static List<GainRow> rows(LinearSystem system, int[] every, int[] offsets) {
    List<LinearSystem> ticks = new ArrayList<>();
    for (int tick = 0, length = (int) length(every); tick < length; tick++) {
      SimpleMatrix due = system.c().copy();
      for (int j = 0; j < every.length; j++) {
        if (tick % every[j] != offsets[j]) {
          due.setRow(j, 0, new double[due.getNumCols()]);
        }
      }
      ticks.add(new LinearSystem(system.f(), system.q(), due, system.r()));
    }
    RiccatiSpan whole =
        ticks.stream()
            .map(
                tick ->
                    new RiccatiSpan(
                        tick.f(), tick.c().transpose().mult(tick.r().solve(tick.c())), tick.q()))
            .reduce(RiccatiSpan::then)
            .orElseThrow();
    if (whole.noise().hasUncountable()
        || !(Riccati.solve(whole.asOneTick()) instanceof Riccati.Solved solved)) {
      return List.of();
    }
    List<GainRow> rows = new ArrayList<>();
    SimpleMatrix predicted = solved.predicted();
    for (LinearSystem tick : ticks) {
      SimpleMatrix gain = tick.kalmanGain(predicted);
      SimpleMatrix corrected = tick.correct(predicted, gain);
      rows.add(
          new GainRow(
              rows.size(),
              Matrices.flat(gain),
              Matrices.diagonal(system.innovationCovariance(predicted)),
              Matrices.flat(corrected)));
      predicted = system.predict(corrected);
    }
    return rows;
  }
}
