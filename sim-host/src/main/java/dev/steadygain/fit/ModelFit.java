package dev.steadygain.fit;

import dev.steadygain.error.InputException;
import dev.steadygain.model.Model;
import dev.steadygain.model.ModelFile;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Fits chosen parameters of a user's own model, starting from the values in its file. */
final class ModelFit {
  private static final int MAX_FIRST_SUBSTEPS = 64;

  private ModelFit() {}

  static Fit of(ModelFile file, Map<String, Double> overrides, List<String> free, Samples samples) {
    Map<String, Double> first = new HashMap<>(file.parameters(overrides));
    Likelihood preview = stable(new Likelihood(file, overrides, samples.preview(), 1));
    Model model = preview.model(Map.of());
    samples.requireEnough(model.sensors().size(), free.size() + model.states().size());
    List<FreeParameter> dials =
        free.stream().map(name -> dial(preview, name, first.getOrDefault(name, 0.0))).toList();
    NegativeLogLikelihood land = new NegativeLogLikelihood(preview, dials);
    // A positive parameter cannot start at 0, and starts at its dial's own middle.
    dials.stream().filter(FreeParameter::positive).forEach(dial -> first.remove(dial.name(), 0.0));
    double[] start = land.positions(first);
    // One search trusts the user's guesses but for the noises, and the other trusts none.
    List<Minimiser> searches =
        List.of(
            new Minimiser(land, start).scan(i -> dials.get(i).positive()),
            new Minimiser(land, start).scan(i -> true));
    boolean alike =
        Arrays.equals(searches.get(0).best().positions(), searches.get(1).best().positions());
    return Fit.of(land.with(preview.on(samples)), alike ? searches.subList(0, 1) : searches, start);
  }

  /** Returns the likelihood with the fewest sub-steps that do not overflow at the start. */
  private static Likelihood stable(Likelihood coarse) {
    // A fault in the file itself is reported here, before the search would pass over it.
    coarse.filter(Map.of());
    return Stream.iterate(1, substeps -> substeps <= MAX_FIRST_SUBSTEPS, substeps -> 2 * substeps)
        .map(coarse::withSubsteps)
        .filter(likelihood -> Double.isFinite(likelihood.at(Map.of())))
        .findFirst()
        .orElse(coarse);
  }

  /** A parameter stays positive if its sign makes no difference, or may not be negative. */
  private static FreeParameter dial(Likelihood likelihood, String name, double start) {
    double size = start == 0 ? 1 : Math.abs(start);
    double plus = likelihood.at(Map.of(name, size));
    boolean even =
        plus == likelihood.at(Map.of(name, -size)) && plus != likelihood.at(Map.of(name, 2 * size));
    return start >= 0 && (even || !makesModel(likelihood, name, -1e-6 * size))
        ? FreeParameter.positive(name, size)
        : FreeParameter.signed(name, 0, size / 10);
  }

  private static boolean makesModel(Likelihood likelihood, String name, double value) {
    try {
      likelihood.model(Map.of(name, value));
      return true;
    } catch (InputException refused) {
      return false;
    }
  }
}
