package dev.steadygain.reference;

import dev.steadygain.codegen.StatePropagator;
import dev.steadygain.codegen.VectorFunction;
import dev.steadygain.design.analysis.Block;
import dev.steadygain.error.InputException;
import dev.steadygain.expression.Elementary;
import dev.steadygain.model.Model;
import dev.steadygain.model.Sensor;
import dev.steadygain.model.SensorNoise;
import dev.steadygain.model.State;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One state's density on a window of a grid that follows it. It moves exactly as the simulated
 * plant does: along the drift, and then by a Gaussian kick.
 */
final class GridDensity {
  private static final double NEGLIGIBLE = 1e-11;
  private static final int MAX_REMEMBERED = 1 << 12;

  /** Where the mass of one point goes in a slice. */
  private record NoiseKernel(long source, long first, double[] shares) {}

  private final DensityGrid grid;
  private final State state;
  private final int slot;
  private final double[] point;
  private final StatePropagator flow;
  private final VectorFunction reads;
  private final int[] channels;
  private final double[] readings;
  private final boolean changes;
  private final @Nullable NoiseKernel[] remembered = new NoiseKernel[MAX_REMEMBERED];
  private double kickSd;

  private double[] mass = new double[0];
  private long first;
  private double mean;

  /** The point holds the inputs, which the owner keeps up to date. */
  GridDensity(DensityGrid grid, double[] point) {
    this.grid = grid;
    this.point = point;
    Block block = grid.block();
    Model model = block.model();
    state = block.states().get(0);
    slot = block.statePlaces()[0];
    flow =
        new StatePropagator(grid.plant().discretisation(), block.statePlaces(), model.variables());
    reads = new VectorFunction(block.reads().functions(), model.variables());
    channels = Arrays.stream(block.sensorPlaces()).map(j -> model.inputs().size() + j).toArray();
    readings = new double[channels.length];
    changes = block.noise().varies() || !block.names().containsAll(state.dynamics().variables());
    kickSd = Math.sqrt(DensityGrid.kickVariance(grid.plant(), 0));
  }

  double mean() {
    return mean;
  }

  private double place(long index) {
    return state.start() + (double) index * grid.spacing();
  }

  void reset() {
    double width = grid.priorSd() / grid.spacing();
    if (width < 0.8) {
      // Too narrow to sample, so three points carry its variance.
      mass = new double[] {width * width / 2, 1 - width * width, width * width / 2};
      first = -1;
    } else {
      NoiseKernel prior = gaussian(0, state.start(), grid.priorSd());
      mass = prior.shares();
      first = prior.first();
    }
  }

  void predict(double time) {
    int slices = grid.plant().slices();
    for (int slice = 0; slice < slices; slice++) {
      point[point.length - 1] = time + slice * grid.block().model().period() / slices;
      if (changes) {
        kickSd = Math.sqrt(DensityGrid.kickVariance(grid.plant(), point[point.length - 1]));
      }
      moveOneSlice();
      trim();
    }
  }

  private void moveOneSlice() {
    NoiseKernel[] spreads = new NoiseKernel[mass.length];
    long low = Long.MAX_VALUE;
    long high = Long.MIN_VALUE;
    for (int i = 0; i < mass.length; i++) {
      spreads[i] = spread(first + i);
      low = Math.min(low, spreads[i].first());
      high = Math.max(high, spreads[i].first() + spreads[i].shares().length);
    }
    if (!(high - low > 0 && high - low < 1 << 23)) {
      throw new InputException(
          "optimal lost "
              + state.name()
              + ", whose density spread too wide. Compare with ekf instead.");
    }
    double[] moved = new double[(int) (high - low)];
    for (int i = 0; i < mass.length; i++) {
      double[] shares = spreads[i].shares();
      int offset = (int) (spreads[i].first() - low);
      double own = mass[i];
      for (int k = 0; k < shares.length; k++) {
        moved[offset + k] += own * shares[k];
      }
    }
    mass = moved;
    first = low;
  }

  private NoiseKernel spread(long source) {
    int place = (int) (source & (MAX_REMEMBERED - 1));
    NoiseKernel known = remembered[place];
    if (known == null || known.source() != source || changes) {
      point[slot] = place(source);
      flow.advance(point);
      if (!Double.isFinite(point[slot])) {
        point[slot] = state.limits().clamp(place(source));
        flow.advance(point);
      }
      known = gaussian(source, point[slot], kickSd);
      remembered[place] = known;
    }
    return known;
  }

  private NoiseKernel gaussian(long source, double centre, double sd) {
    double middle = (centre - state.start()) / grid.spacing();
    double width = sd / grid.spacing();
    long low = (long) Math.ceil(middle - DensityGrid.REACH * width);
    double[] shares = new double[(int) (2 * DensityGrid.REACH * width) + 1];
    for (int k = 0; k < shares.length; k++) {
      double distance = ((double) (low + k) - middle) / width;
      shares[k] = Elementary.exp(-distance * distance / 2) / (width * Math.sqrt(2 * Math.PI));
    }
    return new NoiseKernel(source, low, shares);
  }

  /** Multiplies by the likelihood and normalises. */
  void correct(double time, double[] samples) {
    point[point.length - 1] = time;
    List<Sensor> sensors = grid.block().sensors();
    double[] precisions = new double[channels.length];
    Arrays.setAll(precisions, j -> Math.pow(sensors.get(j).noiseSd().evaluate(name -> time), -2));
    double[] logs = new double[mass.length];
    double best = Double.NEGATIVE_INFINITY;
    for (int i = 0; i < mass.length; i++) {
      point[slot] = place(first + i);
      reads.evaluate(point, readings);
      for (int j = 0; j < channels.length; j++) {
        double miss = samples[channels[j]] - readings[j];
        logs[i] += logLikelihood(sensors.get(j).noise(), miss * miss * precisions[j]);
      }
      best = logs[i] > best && mass[i] > 0 ? logs[i] : best;
    }
    double total = 0;
    double moment = 0;
    for (int i = 0; i < mass.length; i++) {
      mass[i] *= logs[i] <= best ? Elementary.exp(logs[i] - best) : 0;
      total += mass[i];
      moment += i * mass[i];
    }
    for (int i = 0; i < mass.length; i++) {
      mass[i] /= total;
    }
    mean = place(first) + grid.spacing() * moment / total;
    trim();
  }

  private static double logLikelihood(SensorNoise noise, double squaredMiss) {
    double degrees = noise.degreesOfFreedom();
    return noise.isGaussian()
        ? -squaredMiss / 2
        : -(degrees + 1) / 2 * Elementary.log(1 + squaredMiss / (degrees - 2));
  }

  private void trim() {
    int low = 0;
    int high = mass.length;
    while (low + 1 < high && mass[low] < NEGLIGIBLE) {
      low++;
    }
    while (low + 1 < high && mass[high - 1] < NEGLIGIBLE) {
      high--;
    }
    mass = Arrays.copyOfRange(mass, low, high);
    first += low;
  }
}
