package dev.steadygain.fit;

import dev.steadygain.fit.NegativeLogLikelihood.Point;
import dev.steadygain.log.LogColumn;
import dev.steadygain.model.ModelFile;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;

/**
 * A shape fitted to one signal.
 *
 * @param comparable the log-likelihood of the samples that every shape can predict
 * @param score that, less ½ log n for each parameter (Schwarz's criterion)
 */
record ShapeFit(ShapeFile file, Fit fit, double comparable, double score) {
  private static final int MAX_STATES = 2;

  /** Returns each shape's fit, in the shapes' order. */
  static List<ShapeFit> of(
      List<ModelShape> shapes, Samples samples, LogColumn column, double rate) {
    samples.requireEnough(
        1, shapes.stream().anyMatch(shape -> shape.compareTo(ModelShape.TREND) > 0) ? 7 : 4);
    SignalScales signal = SignalScales.of(samples, rate);
    return shapes.parallelStream()
        .map(shape -> of(new ShapeFile(shape, column, rate), samples, signal))
        .toList();
  }

  static ShapeFit best(List<ShapeFit> fits) {
    return fits.stream().max(Comparator.comparingDouble(ShapeFit::score)).orElseThrow();
  }

  private static ShapeFit of(ShapeFile file, Samples samples, SignalScales signal) {
    List<FreeParameter> dials = file.shape().dials(signal);
    List<ParameterEstimate> blanks =
        dials.stream().map(dial -> new ParameterEstimate(dial.name(), 1, 0, null)).toList();
    ModelFile model = ModelFile.parse(file.shape().word(), file.text(blanks, ""));
    NegativeLogLikelihood land =
        new NegativeLogLikelihood(new Likelihood(model, Map.of(), samples.preview(), 1), dials);
    List<Point> guesses =
        file.shape().guesses(signal).stream().map(land::positions).map(land::at).toList();
    List<Minimiser> searches =
        promising(guesses, dials.size() > 2 ? 2 : 1).stream()
            .map(guess -> new Minimiser(land, guess.positions()).scan(i -> i < 2))
            .toList();
    Fit fit =
        Fit.of(
            land.with(land.likelihood().on(samples)), searches, searches.get(0).best().positions());
    double comparable = fit.likelihood().after(MAX_STATES, fit.values());
    long count = Arrays.stream(samples.values()).filter(Double::isFinite).count();
    return new ShapeFit(
        file, fit, comparable, comparable - dials.size() * StrictMath.log((double) count) / 2);
  }

  /** Returns the best few of the guesses that are better than their neighbours. */
  private static List<Point> promising(List<Point> guesses, int most) {
    List<Point> dips = new ArrayList<>();
    for (int i = 0; i < guesses.size(); i++) {
      double cost = guesses.get(i).cost();
      if ((i == 0 || cost <= guesses.get(i - 1).cost())
          && (i == guesses.size() - 1 || cost <= guesses.get(i + 1).cost())) {
        dips.add(guesses.get(i));
      }
    }
    return dips.stream().sorted(Comparator.comparingDouble(Point::cost)).limit(most).toList();
  }

  ModelShape shape() {
    return file.shape();
  }
}
