package dev.steadygain.simulate;

import dev.steadygain.gains.PlantBlock;
import dev.steadygain.model.FilterKind;
import dev.steadygain.model.Model;
import dev.steadygain.montecarlo.Horizon;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What to simulate.
 *
 * @param model what the filters are designed for
 * @param truth what the paths follow; the very same object unless the model is meant to be wrong
 * @param kinds empty for the model's own filter or, if that is auto, for all that suit it
 * @param paths null for as many as take a few seconds
 * @param duration null for long enough to settle
 */
public record Scenario(
    Model model,
    Model truth,
    List<FilterKind> kinds,
    @Nullable Integer paths,
    @Nullable Double duration,
    long seed) {

  @SuppressWarnings("ReferenceEquality")
  boolean isModelTrue() {
    return model == truth;
  }

  Horizon horizon(List<PlantBlock> plant) {
    return duration == null
        ? Horizon.usual(model, plant)
        : new Horizon(Math.max(2, Math.round(duration * model.rate())));
  }
}
