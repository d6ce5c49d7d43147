package dev.steadygain.montecarlo;

import dev.steadygain.design.analysis.Block;
import dev.steadygain.design.analysis.BlockPartition;
import dev.steadygain.design.analysis.SteadyKalman;
import dev.steadygain.design.analysis.Timeline;
import dev.steadygain.error.InputException;
import dev.steadygain.expression.Interval;
import dev.steadygain.gains.FieldGains;
import dev.steadygain.gains.PlantBlock;
import dev.steadygain.linalg.Matrices;
import dev.steadygain.model.Bursts;
import dev.steadygain.model.Model;
import dev.steadygain.model.Sensor;
import dev.steadygain.model.State;
import dev.steadygain.simulation.Plant;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;

/** The ticks of a simulation, cut into bins of which the later half make up its second half. */
public record Horizon(long ticks) {
  private static final int MAX_BINS = 400;
  private static final int MAX_TICKS = 100_000;
  private static final int SCOUTS = 48;

  /**
   * Returns a length over which a model's filter forgets its start many times, but an unstable
   * signal does not outgrow a double's digits.
   */
  public static long usualTicks(Model model) {
    double wanted = leastTicks(model);
    double longest = MAX_TICKS;
    for (Block block : model.hasFields() ? List.<Block>of() : BlockPartition.of(model)) {
      try {
        SteadyKalman kalman = SteadyKalman.ofLinearTerms(block);
        wanted = Math.max(wanted, 30 * kalman.memory());
        double growth = Matrices.spectralRadius(kalman.system().f());
        longest = growth > 1 + 1e-6 ? Math.min(longest, 16 / Math.log(growth)) : longest;
      } catch (InputException noLinearFilter) {
        wanted = Math.max(wanted, 4000);
      }
      if (Timeline.varies(block)) {
        wanted = Math.max(wanted, (double) new Timeline(block, List.of(), 20_000).settledAt());
      }
    }
    return within(wanted, longest, model).ticks();
  }

  /** Long enough for a filter of fields to settle, unless they would outgrow a double's digits. */
  public static Horizon ofFields(Model model, FieldGains.Stepping stepping, long settling) {
    double wanted = Math.max(leastTicks(model), 2.0 * (double) settling);
    double growth = Arrays.stream(stepping.slopes()).max().orElseThrow() * model.period();
    double longest = growth > 0 ? Math.min(MAX_TICKS, 16 / growth) : MAX_TICKS;
    return within(wanted, longest, model);
  }

  private static Horizon within(double wanted, double longest, Model model) {
    double ticks = Math.max(4, Math.min(wanted, longest));
    return new Horizon(rounded(ticks, model.rate(), ticks < wanted ? Math::floor : Math::ceil));
  }

  /** A run must hold many samples of the slowest sensor, and a few bursts. */
  private static double leastTicks(Model model) {
    double ticks = 400;
    for (Sensor sensor : model.sensors()) {
      ticks = Math.max(ticks, 40.0 * sensor.sampling().every());
    }
    for (State state : model.states()) {
      Bursts bursts = state.bursts();
      ticks = bursts == null ? ticks : Math.max(ticks, 4 * bursts.interval() * model.rate());
    }
    return ticks;
  }

  /**
   * Returns the usual length, cut short where paths would leave the ranges that the bounds need.
   */
  public static Horizon usual(Model model, List<PlantBlock> plant) {
    long ticks = usualTicks(model);
    long inside = firstStray(model, plant, ticks);
    return new Horizon(
        inside == ticks
            ? ticks
            : rounded(Math.max(ticks / 8.0, inside / 2.0), model.rate(), Math::floor));
  }

  /** Returns the first tick at which any of a few paths is out of range, or else the last. */
  private static long firstStray(Model model, List<PlantBlock> blocks, long ticks) {
    List<Interval> ranges = model.states().stream().map(State::limits).toList();
    if (ranges.stream().allMatch(Interval.WHOLE::equals)) {
      return ticks;
    }
    Plant plant = new Plant(model, blocks);
    long first = ticks;
    for (int path = 0; path < SCOUTS; path++) {
      plant.start(0, path);
      for (long tick = 0; tick < first; tick++, plant.advance()) {
        for (int i = 0; i < ranges.size(); i++) {
          first = ranges.get(i).contains(plant.truth(i)) ? first : tick;
        }
      }
    }
    return first;
  }

  /** Returns the ticks in a round number of seconds, for people to read. */
  public static long rounded(double ticks, double rate, DoubleUnaryOperator rounding) {
    double unit = Math.pow(10, Math.floor(Math.log10(ticks / rate)));
    return Math.max(2, Math.round(unit * rounding.applyAsDouble(ticks / rate / unit) * rate));
  }

  public int bins() {
    return (int) Math.min(MAX_BINS, ticks - ticks % 2);
  }

  /** Returns a bin's first tick; for the bin after the last, the number of ticks. */
  public long start(int bin) {
    return bin * ticks / bins();
  }

  public long length(int bin) {
    return start(bin + 1) - start(bin);
  }

  /** Returns the time at the middle of each bin. */
  public double[] times(double rate) {
    double[] times = new double[bins()];
    Arrays.setAll(times, bin -> (start(bin) + start(bin + 1) - 1) / 2.0 / rate);
    return times;
  }
}
