package dev.steadygain.ensemble;

import dev.steadygain.analysis.Block;
import dev.steadygain.analysis.Blocks;
import dev.steadygain.analysis.LinearPart;
import dev.steadygain.analysis.SteadyKalman;
import dev.steadygain.analysis.Timeline;
import dev.steadygain.error.InputException;
import dev.steadygain.linalg.Matrices;
import dev.steadygain.model.Model;
import java.util.Arrays;
import java.util.List;

/** The ticks of a simulation, cut into bins of which the later half make up its second half. */
public record Horizon(long ticks) {
  private static final int MOST_BINS = 400;

  /**
   * Returns a length over which a model's filter forgets its start many times, but an unstable
   * signal does not outgrow a double's digits.
   */
  public static long usualTicks(Model model) {
    double wanted = 400;
    double longest = 100_000;
    for (Block block : Blocks.of(model)) {
      try {
        SteadyKalman kalman = LinearPart.linearTerms(block).solve();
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
    double ticks = Math.max(8, Math.min(wanted, longest));
    // A round number of seconds, for people to read.
    double unit = Math.pow(10, Math.floor(Math.log10(ticks / model.rate())));
    double seconds =
        unit
            * (ticks < wanted
                ? Math.floor(ticks / model.rate() / unit)
                : Math.ceil(ticks / model.rate() / unit));
    return Math.max(2, Math.round(seconds * model.rate()));
  }

  public int bins() {
    return (int) Math.min(MOST_BINS, ticks - ticks % 2);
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
