package dev.steadygain.codegen;

import dev.steadygain.expression.Operator;
import dev.steadygain.gains.Discretisation;
import java.util.List;

/**
 * Moves a block's states along a {@link Discretisation}. A point is an array in the order of the
 * model's variables, which end with the time.
 */
public final class StatePropagator {
  private final Discretisation motion;
  private final int[] states;
  private final List<String> variables;
  private final int timeSlot;
  private final Kernel substep;
  private final int cost;

  public StatePropagator(Discretisation motion, int[] states, List<String> variables) {
    this.motion = motion;
    this.states = states;
    this.variables = variables;
    timeSlot = variables.size() - 1;
    Program program = new Program();
    int[] moved = substep(program, loadPoint(program, variables.size()));
    for (int state : states) {
      program.store(state, moved[state]);
    }
    substep = program.compileShared();
    cost = program.cost() * motion.substeps();
  }

  /** Returns handles to a point that lies at the start of the memory. */
  public static int[] loadPoint(Program program, int size) {
    int[] point = new int[size];
    for (int i = 0; i < size; i++) {
      point[i] = program.load(i);
    }
    return point;
  }

  /** Moves the states in place, and leaves the time as it was. */
  public void advance(double[] point) {
    double start = point[timeSlot];
    substep.run(point, point);
    for (int i = 1; i < motion.substeps(); i++) {
      point[timeSlot] = start + i * motion.step();
      substep.run(point, point);
    }
    point[timeSlot] = start;
  }

  /** Adds the very arithmetic of {@link #advance} to a program, and returns the moved point. */
  public int[] emit(Program program, int[] point) {
    int[] moved = substep(program, point);
    for (int i = 1; i < motion.substeps(); i++) {
      moved[timeSlot] =
          program.apply(Operator.ADD, point[timeSlot], program.constant(i * motion.step()));
      moved = substep(program, moved);
    }
    moved[timeSlot] = point[timeSlot];
    return moved;
  }

  /** Returns the work of one advance, counted in additions and multiplications. */
  public int cost() {
    return cost;
  }

  private int[] substep(Program program, int[] point) {
    return new Substep(
            program, motion, states, variables, by -> program.constant(motion.step() / by))
        .from(point);
  }
}
