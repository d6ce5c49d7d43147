package dev.steadygain.hil;

import dev.steadygain.gains.BlockGains;
import dev.steadygain.gains.GainRow;
import dev.steadygain.gains.Gains;
import dev.steadygain.linalg.Matrices;
import dev.steadygain.model.Model;
import dev.steadygain.montecarlo.DeviceEstimator;
import java.util.Arrays;
import java.util.List;
import org.ejml.simple.SimpleMatrix;
import org.jspecify.annotations.Nullable;

/** The bound that the certificate proves on one state's mean square error at every tick. */
final class StateBound implements CertifiedBound {
  /** An error of fewer of the truth's last places than this is rounding as much as noise. */
  private static final double MIN_ULPS = 100;

  private final Model model;
  private final BlockGains block;
  private final int place;
  private int row;

  private StateBound(Model model, BlockGains block, int place) {
    this.model = model;
    this.block = block;
    this.place = place;
  }

  /** Returns null where there is no such bound, as for any output. */
  static @Nullable CertifiedBound of(Gains gains, int quantity) {
    for (BlockGains block : gains.blocks()) {
      int place = Arrays.stream(block.states()).boxed().toList().indexOf(quantity);
      if (place >= 0
          && Double.isFinite(block.bounds().upper()[place])
          && block.bounds().reportsSd()) {
        return new StateBound(gains.model(), block, place);
      }
    }
    return null;
  }

  @Override
  public int[] sensors() {
    return block.sensors();
  }

  @Override
  public @Nullable String breach(double[] truths, double bound) {
    for (int member : block.states()) {
      double truth = truths[member];
      boolean own = member == block.states()[place];
      if (Double.isNaN(truth) || (own && isLostInRounding(truth, bound))) {
        return OUTGROWN;
      } else if (!model.states().get(member).limits().contains(truth)) {
        return "the simulated " + model.stateNames().get(member) + " left its range";
      }
    }
    return null;
  }

  static boolean isLostInRounding(double truth, double bound) {
    return bound > 0 && MIN_ULPS * Math.ulp(truth) > Math.sqrt(bound);
  }

  /** The filter's own sd takes the schedule's place after an uncertain start. */
  @Override
  public double bound(long tick, double sd) {
    if (DeviceEstimator.carriesItsBound(block)) {
      return sd * sd;
    }
    List<GainRow> rows = block.schedule();
    while (row + 1 < rows.size() && rows.get(row + 1).from() <= tick) {
      row++;
    }

    double scheduled = rows.get(row).covariance()[place * block.states().length + place];
    return !block.startsOnSchedule() && sd * sd > scheduled ? sd * sd : scheduled;
  }

  /** The spectral radius of (I − KC)F. */
  @Override
  public double pole() {
    if (DeviceEstimator.carriesItsBound(block)) {
      return Double.NaN;
    }
    int states = block.states().length;
    int sensors = block.sensors().length;
    double[] flat = block.steadyRow().gain();
    SimpleMatrix gain = Matrices.of(states, block.gainWidth(), flat).cols(0, sensors);
    SimpleMatrix slopes = Matrices.of(sensors, states, block.errors().slopes());
    SimpleMatrix transition = Matrices.of(states, states, block.errors().transition());
    return Matrices.spectralRadius(
        SimpleMatrix.identity(states).minus(gain.mult(slopes)).mult(transition));
  }
}
