package dev.steadygain.simulation;

import dev.steadygain.codegen.Lanes;

/** Moves siblings side by side, along the very paths that they would take alone. */
public final class PlantLanes {
  private final Plant[] plants;
  private final long[] randoms;
  private final long[] bits;
  private final PlantCode code;
  private final Lanes lanes;
  private boolean inLanes;

  public PlantLanes(Plant[] plants) {
    this.plants = plants.clone();
    randoms = new long[plants.length];
    bits = new long[plants.length];
    code = plants[0].code;
    lanes =
        new Lanes(
            plants[0].hasPlainTick() ? code.wholeTickAbreast() : null,
            plants[0].samples().length,
            code.memorySize,
            plants.length);
  }

  /** Returns the lanes whose outputs are the samples. */
  public Lanes samples() {
    return lanes;
  }

  /** Returns a true state in each lane. */
  public double[] states(int state) {
    return lanes.memory(state);
  }

  /** Takes up the first so many plants as they stand, which must be at the same tick. */
  public void gather(int count) {
    inLanes = lanes.canRun();
    for (int lane = 0; lane < count; lane++) {
      randoms[lane] = plants[lane].random.state;
      lanes.putInput(lane, plants[lane].samples());
      lanes.putMemory(lane, plants[lane].memory, 0, inLanes ? code.memorySize : code.timeSlot);
    }
  }

  public void advance(int count) {
    if (!inLanes) {
      for (int lane = 0; lane < count; lane++) {
        plants[lane].advance();
      }
      gather(count);
      return;
    }
    for (int slot = code.firstNoise; slot < code.memorySize; slot++) {
      Normal.drawEach(randoms, bits, lanes.memory(slot), count);
    }
    int done = lanes.run(count);
    if (done < count) {
      update(count);
      for (int lane = done; lane < count; lane++) {
        plants[lane].tick++;
        plants[lane].moveSliceBySlice();
      }
      gather(count);
    }
  }

  /** Brings the plants up to date, so that they can be read. */
  public void update(int count) {
    for (int lane = 0; inLanes && lane < count; lane++) {
      Plant plant = plants[lane];
      lanes.getInput(lane, plant.samples());
      lanes.getMemory(lane, plant.memory);
      plant.random.state = randoms[lane];
      plant.tick = (long) plant.memory[code.tickSlot];
    }
  }
}
