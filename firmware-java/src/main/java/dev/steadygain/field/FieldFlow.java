package dev.steadygain.field;

import dev.steadygain.model.Model;

/** Moves fields through a stretch of time, with the inputs held. It allocates nothing. */
public sealed interface FieldFlow permits Stencil, ModalFlow {
  /**
   * Returns Euler's method on the grid, over so many seconds.
   *
   * @param slopes of each field's drift in itself
   */
  static FieldFlow ofStencil(
      Model model, FieldValues values, double[] slopes, double seconds, int steps) {
    return new Stencil(model, values, slopes, seconds, steps);
  }

  /** Returns the motion that is exact in diffusion and in those slopes, and Euler's in the rest. */
  static FieldFlow ofModes(
      Model model, FieldValues values, double[] slopes, double seconds, int steps) {
    return new ModalFlow(model, values, slopes, seconds, steps);
  }

  /** Starts from the point's time, which is its last entry, and leaves that as it was. */
  void advance(double[] point);

  /** Returns the additions and multiplications of one advance. */
  long cost();
}
