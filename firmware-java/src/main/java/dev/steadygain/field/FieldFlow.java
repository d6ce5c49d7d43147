package dev.steadygain.field;

import dev.steadygain.model.Model;

/** Moves fields through a stretch of time, with the inputs held. It allocates nothing. */
public sealed interface FieldFlow permits Stencil, ExactFlow {
  /**
   * Returns the flow over so many seconds.
   *
   * @param slopes of each field's drift in itself
   * @param exact only for fields whose drifts have just those slopes, and do not use the time
   */
  static FieldFlow of(
      Model model,
      FieldValues values,
      double[] slopes,
      double seconds,
      int substeps,
      boolean exact) {
    Stencil stencil = new Stencil(model, values, slopes, seconds, exact ? 1 : substeps);
    return exact ? new ExactFlow(model, values, stencil, slopes, seconds) : stencil;
  }

  /** Starts from the point's time, which is its last entry, and leaves that as it was. */
  void advance(double[] point);

  /** Returns the additions and multiplications of one advance. */
  long cost();
}
