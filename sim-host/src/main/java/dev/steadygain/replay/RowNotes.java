package dev.steadygain.replay;

import dev.steadygain.model.Model;

/** What goes with a row from the log to the output, past the filter. */
final class RowNotes {
  /** Each channel's faults of acquisition. */
  final int[] faults;

  final double[] references;

  /** In milliseconds since 1970, or NaN. */
  double wallClock = Double.NaN;

  RowNotes(Model model, int references) {
    faults = new int[model.channels().size()];
    this.references = new double[references];
  }

  int size() {
    return faults.length + references.length + 1;
  }

  void pack(double[] numbers) {
    for (int i = 0; i < faults.length; i++) {
      numbers[i] = faults[i];
    }
    System.arraycopy(references, 0, numbers, faults.length, references.length);

    numbers[numbers.length - 1] = wallClock;
  }

  void unpack(double[] numbers) {
    for (int i = 0; i < faults.length; i++) {
      faults[i] = (int) numbers[i];
    }
    System.arraycopy(numbers, faults.length, references, 0, references.length);

    wallClock = numbers[numbers.length - 1];
  }
}
