package dev.steadygain.hil;

import dev.steadygain.gains.BlockGains;
import dev.steadygain.gains.GainRow;
import dev.steadygain.gains.Gains;
import dev.steadygain.linalg.Matrices;
import dev.steadygain.montecarlo.DeviceEstimator;
import java.util.Arrays;
import java.util.List;
import org.ejml.simple.SimpleMatrix;
import org.jspecify.annotations.Nullable;

/** The bound that the certificate proves on one state's mean square error at every tick. */
final class CertifiedBound {
  private final BlockGains block;
  private final int place;
  private int row;

  private CertifiedBound(BlockGains block, int place) {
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
        return new CertifiedBound(block, place);
      }
    }
    return null;
  }

  BlockGains block() {
    return block;
  }

  /**
   * Returns the bound, for ticks that never go back.
   *
   * @param sd the filter's own, which takes the schedule's place after an uncertain start
   */
  double bound(long tick, double sd) {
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

  /**
   * Returns how slowly an error fades: the spectral radius of (I − KC)F, or NaN if K is not steady.
   */
  double pole() {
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
