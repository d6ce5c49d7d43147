package dev.steadygain.design.kind;

import dev.steadygain.design.analysis.BlockAnalysis;
import dev.steadygain.design.analysis.Observability;
import dev.steadygain.model.FilterKind;
import dev.steadygain.model.Kappa;

/** What a kind asks of a block. Each refuses with the cause and the cure. */
record Needs(BlockAnalysis analysis, FilterKind kind) {
  Needs oneState() {
    if (analysis.block().size() > 1) {
      throw analysis.refuse(
          kind,
          "is for one state at a time, but "
              + analysis.block().label()
              + " depend on each other. Use auto, sskf, kf, krener, bof, ekf or smmsf.");
    }
    return this;
  }

  Needs sensor() {
    if (analysis.block().sensors().isEmpty()) {
      throw analysis.refuse(
          kind,
          "has nothing to correct "
              + analysis.block().label()
              + " with: it cannot be seen by any sensor."
              + " Add a sensor that reads it, or use --filter auto.");
    }
    return this;
  }

  Needs oneWaySensor() {
    Observability.requireOneWaySensor(analysis.block());
    return sensor();
  }

  Needs noDecay() {
    if (kappa() instanceof Kappa.Decay) {
      throw analysis.refuse(
          kind, "has no Kalman gain for decay to scale. Use kf, or remove decay.");
    }
    return this;
  }

  Needs noKappa() {
    return noDecay().takesKappa(kappa().isNeutral());
  }

  Needs fixedKappa() {
    return noDecay().takesKappa(kappa() instanceof Kappa.Fixed);
  }

  private Needs takesKappa(boolean takes) {
    if (!takes) {
      throw analysis.refuse(kind, "cannot take this kappa. Remove it, or use --filter auto.");
    }
    return this;
  }

  Needs that(boolean holds, String need) {
    if (!holds) {
      throw analysis.refuse(kind, "needs " + need + ". For this model use --filter auto.");
    }
    return this;
  }

  private Kappa kappa() {
    return analysis.model().filter().kappa();
  }
}
