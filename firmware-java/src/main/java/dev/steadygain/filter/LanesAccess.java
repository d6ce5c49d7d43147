package dev.steadygain.filter;

import dev.steadygain.codegen.Lanes;

/**
 * Steps filters with the same gains side by side, with the very bits of single steps. While all are
 * steady their memories lie in {@link Lanes}; any other tick is each filter's own.
 *
 * @hidden
 */
@SuppressWarnings({"exports", "InvalidBlockTag"}) // The linter does not know @hidden.
public final class LanesAccess {
  private final Filter[] filters;
  private final FilterMemory space;
  private final Lanes lanes;
  private final double[] row;
  private final double[] before;

  /** The last tick at which the lanes took up gains that their filters have yet to, or 0. */
  private long gainsTick;

  private boolean inLanes;
  private long tick;
  private long steadyUntil;

  /** The filters take the outputs of {@code samples}, and must all be at the same tick. */
  public LanesAccess(Filter[] filters, Lanes samples) {
    this.filters = filters.clone();
    space = filters[0].space;
    row = new double[space.noSamples.length];
    before = new double[space.memory.length];
    lanes =
        new Lanes(
            CompiledStep.compile(space, filters[0].blocks, CompiledStep.Form.ABREAST, false),
            row.length,
            space.memory.length,
            filters.length);
    lanes.follow(samples);
  }

  /** Steps the first so many filters. */
  public void step(int count) {
    if (!inLanes) {
      gather(count);
    }
    if (inLanes && tick == steadyUntil) {
      takeUpGains();
    }
    int done = 0;
    if (inLanes && tick < steadyUntil) {
      if (filters[0].usesTime) {
        space.setTime(tick);
        lanes.fill(space.timeSlot, space.memory[space.timeSlot]);
        lanes.fill(space.earlierTimeSlot, space.memory[space.earlierTimeSlot]);
      }
      done = lanes.run(count);
    }
    if (done == count) {
      tick++;
    } else {
      stepSingly(done, count);
    }
  }

  /** Steady filters are all at one row of the gains, so the first finds the next for all. */
  private void takeUpGains() {
    System.arraycopy(space.memory, 0, before, 0, before.length);
    filters[0].takeUpGains(tick);
    gainsTick = tick;
    steadyUntil = filters[0].unscreenedUntil;
    for (int slot = 0; slot < before.length; slot++) {
      if (Double.compare(space.memory[slot], before[slot]) != 0) {
        lanes.fill(slot, space.memory[slot]);
      }
    }
  }

  private void gather(int count) {
    gainsTick = 0;
    tick = filters[0].tick;
    steadyUntil = lanes.canRun() ? Long.MAX_VALUE : 0;
    for (int lane = 0; lane < count && tick < steadyUntil; lane++) {
      steadyUntil = Math.min(steadyUntil, filters[lane].unscreenedUntil);
    }
    inLanes = tick < steadyUntil;
    for (int lane = 0; inLanes && lane < count; lane++) {
      lanes.putMemory(lane, filters[lane].space.memory, 0, space.memory.length);
    }
  }

  private void stepSingly(int done, int count) {
    release(count);
    for (int lane = 0; lane < done; lane++) {
      filters[lane].tick++;
    }
    int first = space.estimateSlot(0);
    for (int lane = done; lane < count; lane++) {
      lanes.getInput(lane, row);
      filters[lane].step(row);
      lanes.putMemory(lane, filters[lane].space.memory, first, first + space.sd.length);
    }
  }

  /** Brings the filters up to date, so that they can be read or reset. */
  public void release(int count) {
    for (int lane = 0; inLanes && lane < count; lane++) {
      lanes.getMemory(lane, filters[lane].space.memory);
      filters[lane].tick = tick;
      if (gainsTick > 0) {
        filters[lane].takeUpGains(gainsTick);
      }
    }
    inLanes = false;
  }

  /** Returns a state's estimate in each lane, after the last step. */
  public double[] estimates(int state) {
    return lanes.memory(space.estimateSlot(state));
  }
}
