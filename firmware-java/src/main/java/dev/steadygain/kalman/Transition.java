package dev.steadygain.kalman;

import dev.steadygain.codegen.Kernel;
import dev.steadygain.codegen.Program;
import dev.steadygain.gains.BlockAlgorithm;
import dev.steadygain.gains.BlockAlgorithm.Kalman.Method;
import dev.steadygain.gains.BlockGains;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Moves a Kalman block's mean over any time, and hands each sub-step's F and Q to whatever follows
 * it. A sub-step is halved where the block turns out to be too fast for it.
 */
public final class Transition {
  /** The halvings allowed in one advance, which bounds a tick's time. */
  private static final int MAX_HALVINGS = 512;

  private static final int MAX_DEPTH = 30;

  /** Takes the F and Q of each sub-step. */
  public interface Follower {
    void follow(double[] transition, double[] noise);
  }

  /** The model's variables, then whether each burst is on, then the sub-step's length. */
  public final double[] point;

  private final int n;
  private final int[] states;
  private final int timeSlot;
  private final int stepSlot;
  private final Method method;
  private final double longestStep;
  private final double maxSquaredTurn;

  /** Fills the tangent from the point. */
  private final Kernel linearise;

  /** Fills the matrices from the tangent. */
  private final Kernel discretise;

  /** J, W, the moved states, and the sub-step's length. */
  private final double[] tangent;

  private final double[] matrices;
  private final double[] first;
  private final double[] second;
  private final double[] moved;
  private final Propagation exact;

  /** J, W and the length for which the exact step was last worked out. */
  private final double[] solved;

  private final int cost;
  private int halvingsLeft;

  public Transition(BlockGains block, List<String> modelVariables) {
    BlockAlgorithm.Kalman kalman = (BlockAlgorithm.Kalman) block.algorithm();
    states = block.states();
    n = states.length;
    method = kalman.method();
    longestStep = block.discretisation().step();
    maxSquaredTurn = kalman.maxTurn() * kalman.maxTurn();
    List<String> variables = new ArrayList<>(modelVariables);
    timeSlot = variables.size() - 1;
    for (int i = 0; i < BlockAlgorithm.Kalman.MAX_BURSTS; i++) {
      variables.add(BlockAlgorithm.Kalman.burst(i));
    }
    stepSlot = variables.size();
    point = new double[stepSlot + 1];
    tangent = new double[2 * n * n + n + 1];
    matrices = new double[2 * n * n];
    first = new double[n * n];
    second = new double[n * n];
    moved = new double[n];
    exact = new Propagation(n);
    solved = new double[2 * n * n + 1];

    SparseCode code = new SparseCode(new Program(), n);
    int[] handles = new int[stepSlot];
    Arrays.setAll(handles, code.program::input);
    TransitionCode.Tangent linear =
        writer(code, block, variables, stepSlot).linearise(handles, kalman.noise());
    store(code, 0, linear.slopes());
    store(code, n * n, linear.noise());
    for (int i = 0; i < n; i++) {
      code.program.store(2 * n * n + i, linear.moved()[states[i]]);
    }
    linearise = code.program.compileShared();

    SparseCode series = new SparseCode(new Program(), n);
    int fill = n * n;
    if (TransitionCode.isStraight(method)) {
      TransitionCode.Discrete discrete =
          writer(series, block, variables, tangent.length - 1)
              .discretise(
                  reread(series, 0, linear.slopes()), reread(series, n * n, linear.noise()));
      store(series, 0, discrete.transition());
      store(series, n * n, discrete.noise());
      fill = SparseCode.nonZeros(discrete.transition());
    }
    discretise = series.program.compileShared();
    int loops =
        TransitionCode.isStraight(method) ? 0 : 40 * n * SparseCode.nonZeros(linear.slopes());
    cost =
        block.discretisation().substeps()
            * (code.program.cost() + series.program.cost() + loops + 3 * n * fill);
  }

  private static TransitionCode writer(
      SparseCode code, BlockGains block, List<String> variables, int stepSlot) {
    int step = code.program.input(stepSlot);
    return new TransitionCode(code, block, variables, by -> code.over(step, code.constant(by)));
  }

  private static void store(SparseCode code, int offset, int[] entries) {
    for (int i = 0; i < entries.length; i++) {
      if (entries[i] != SparseCode.ZERO) {
        code.program.store(offset + i, code.handle(entries[i]));
      }
    }
  }

  /** Returns the entries that another program stored. */
  private static int[] reread(SparseCode code, int offset, int[] entries) {
    int[] read = new int[entries.length];
    Arrays.setAll(read, i -> entries[i] < 0 ? entries[i] : code.program.input(offset + i));
    return read;
  }

  /** Returns the work of one tick, with the covariance's, in additions and multiplications. */
  public int cost() {
    return cost;
  }

  /** Tells whether an advance of any length takes about as long as one tick's. */
  public boolean crossesAnyGap() {
    return method == Method.LINEAR;
  }

  /** Sets the share of its extra noise that each burst adds: a regime's bit for that burst. */
  public void setRegime(int regime) {
    for (int i = 0; i < BlockAlgorithm.Kalman.MAX_BURSTS; i++) {
      setBurst(i, (regime >> i) & 1);
    }
  }

  public void setBurst(int index, double share) {
    point[timeSlot + 1 + index] = share;
  }

  /** Moves a mean from the point's time, under the point's inputs. */
  public void advance(double[] mean, double seconds, Follower follower) {
    double start = point[timeSlot];
    for (int i = 0; i < n; i++) {
      point[states[i]] = mean[i];
    }
    boolean whole = method == Method.CLOSED_FORM || method == Method.LINEAR;
    long pieces = whole ? 1 : (long) Math.ceil(seconds / longestStep - 1e-6);
    double h = seconds / (double) pieces;
    halvingsLeft = whole ? 0 : MAX_HALVINGS;
    for (long k = 0; k < pieces; k++) {
      substep(start + (double) k * h, h, 0, follower);
    }
    point[timeSlot] = start;
    for (int i = 0; i < n; i++) {
      mean[i] = point[states[i]];
    }
  }

  private void substep(double time, double h, int depth, Follower follower) {
    point[timeSlot] = time;
    point[stepSlot] = h;
    tangent[tangent.length - 1] = h;
    linearise.run(point, tangent);
    for (int i = 0; i < n * n; i++) {
      // A square root has no slope at the end of its range, nor has a length at 0.
      tangent[i] = Double.isFinite(tangent[i]) ? tangent[i] : 0;
    }
    System.arraycopy(tangent, 2 * n * n, moved, 0, n);
    boolean gentle = method == Method.CLOSED_FORM || isGentle(h);
    if ((!gentle || hasOverflowed()) && halvingsLeft > 0 && depth < MAX_DEPTH) {
      halvingsLeft--;
      substep(time, h / 2, depth + 1, follower);
      substep(time + h / 2, h / 2, depth + 1, follower);
      return;
    }
    if (gentle && TransitionCode.isStraight(method)) {
      discretise.run(tangent, matrices);
      split(matrices);
      follower.follow(first, second);
    } else {
      exponentiate(h);
      follower.follow(exact.transition, exact.noise.entries);
    }
    for (int i = 0; i < n; i++) {
      point[states[i]] =
          method == Method.LINEAR ? point[states[i]] + exact.forced(i, moved) : moved[i];
    }
  }

  private boolean hasOverflowed() {
    for (double value : moved) {
      if (!(Math.abs(value) <= Kernel.HUGE)) {
        return true;
      }
    }
    return false;
  }

  /** The test that {@link TransitionCode#squaredRate} writes. */
  private boolean isGentle(double h) {
    double sum = 0;
    for (int i = 0; i < n; i++) {
      for (int j = i; j < n; j++) {
        double size = Math.abs(tangent[i * n + j] * tangent[j * n + i]);
        sum += i == j ? size : size + size;
      }
    }
    return sum <= maxSquaredTurn / (h * h);
  }

  private void exponentiate(double h) {
    int size = 2 * n * n;
    if (h != solved[size] || !Arrays.equals(tangent, 0, size, solved, 0, size)) {
      System.arraycopy(tangent, 0, solved, 0, size);
      solved[size] = h;
      split(tangent);
      exact.exponentiate(first, second, h);
    }
  }

  private void split(double[] pair) {
    System.arraycopy(pair, 0, first, 0, n * n);
    System.arraycopy(pair, n * n, second, 0, n * n);
  }
}
