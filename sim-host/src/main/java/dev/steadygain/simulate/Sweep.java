package dev.steadygain.simulate;

import dev.steadygain.cli.options.Assignments;
import dev.steadygain.error.InputException;
import dev.steadygain.expression.Expression;
import dev.steadygain.expression.NumberText;
import dev.steadygain.model.FilterKind;
import dev.steadygain.model.Model;
import dev.steadygain.model.Quantity;
import dev.steadygain.progress.Progress;
import dev.steadygain.report.text.TextTable;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/** The same comparison at several values of one parameter. */
record Sweep(String label, double[] values, List<Comparison> comparisons) {
  private static final double[] NOISE_FACTORS = {0.1, 0.3, 1, 3, 10};
  private static final String NOISE_LABEL = "sensor noise, as a multiple of the model's";
  private static final int MAX_VALUES = 100;
  private static final int MAX_FILTERS_UNASKED = 4;
  private static final int MAX_PATHS_UNASKED = 200;

  /** Reads NAME=A,B,C. */
  record Request(String name, double[] values) {
    static Request parse(String text) {
      String[] sides = text.split("=", 2);
      String[] listed = sides[sides.length - 1].split(",", -1);
      if (sides.length < 2 || listed.length < 2 || listed.length > MAX_VALUES) {
        throw new InputException(
            "--sweep takes a parameter and from 2 to 100 values, as in eps=0.05,0.1,0.2.");
      }
      return new Request(
          sides[0].strip(),
          Arrays.stream(listed)
              .mapToDouble(each -> Assignments.number("--sweep", each))
              .sorted()
              .toArray());
    }
  }

  /** Runs a scenario for each value of a parameter, with the filters of the main comparison. */
  static Sweep of(
      Comparison main, Request request, DoubleFunction<Scenario> scenarios, Progress progress) {
    List<Comparison> comparisons = new ArrayList<>();
    for (double value : request.values()) {
      progress.part(comparisons.size(), request.values().length);
      Scenario at = scenarios.apply(value);
      comparisons.add(
          Comparison.run(
              new Scenario(
                  at.model(), at.truth(), kinds(main), main.paths(), at.duration(), at.seed()),
              progress));
    }
    return new Sweep(request.name(), request.values(), comparisons);
  }

  /** Shows what a better or worse sensor would do. A level that cannot be designed is left out. */
  static Sweep ofSensorNoise(Comparison main, Progress progress) {
    Scenario base = main.scenario();
    // A field would take five more designs, and a sensor's place matters more there than its noise.
    boolean affordable = !base.model().observations().isEmpty() && !base.model().hasFields();
    List<Double> factors = new ArrayList<>();
    List<Comparison> comparisons = new ArrayList<>();
    for (int i = 0; i < NOISE_FACTORS.length && affordable; i++) {
      progress.part(i, NOISE_FACTORS.length);
      double factor = NOISE_FACTORS[i];
      Model model = noisier(base.model(), factor);
      Model truth = base.isModelTrue() ? model : noisier(base.truth(), factor);
      int paths = Math.min(main.paths(), MAX_PATHS_UNASKED);
      try {
        comparisons.add(
            Comparison.run(
                new Scenario(model, truth, kinds(main), paths, base.duration(), base.seed()),
                progress));
        factors.add(factor);
      } catch (InputException unsuited) {
        // The chart does without this point.
      }
    }
    return new Sweep(
        NOISE_LABEL, factors.stream().mapToDouble(factor -> factor).toArray(), comparisons);
  }

  /** The filters that were asked for, or else a few of the field; the optimum is too slow. */
  private static List<FilterKind> kinds(Comparison main) {
    if (!main.scenario().kinds().isEmpty()) {
      return main.scenario().kinds();
    }
    return main.sampler(MAX_FILTERS_UNASKED).stream()
        .map(result -> FilterKind.parse(result.entrant().name()))
        .filter(kind -> kind != FilterKind.OPTIMAL || main.results().size() == 1)
        .toList();
  }

  boolean wasAskedFor() {
    return !label.equals(NOISE_LABEL);
  }

  private static Model noisier(Model model, double factor) {
    return model.withObservations(
        model.observations().stream()
            .map(
                sensor ->
                    sensor.withNoise(
                        sensor.analogSd().times(Expression.of(factor)), sensor.noise()))
            .toList());
  }

  List<String> filters() {
    return comparisons.get(0).results().stream().map(result -> result.entrant().name()).toList();
  }

  double[] along(ToDoubleFunction<Comparison> figure) {
    return comparisons.stream().mapToDouble(figure).toArray();
  }

  String text() {
    List<String> tables = new ArrayList<>();
    List<Quantity> quantities = comparisons.get(0).scored();
    for (int i = 0; i < quantities.size(); i++) {
      TextTable table =
          new TextTable(
              Stream.concat(Stream.of(label, "lower bound"), filters().stream())
                  .toArray(String[]::new));
      for (int v = 0; v < values.length; v++) {
        double lower = comparisons.get(v).lower().get(i).secondHalf();
        List<String> cells = new ArrayList<>();
        cells.add(NumberText.brief(values[v]));
        cells.add(Double.isNaN(lower) ? "none" : NumberText.rounded(lower, 4, RoundingMode.FLOOR));
        for (Comparison.FilterResult result : comparisons.get(v).results()) {
          double mse = result.score().mse()[i];
          cells.add(Double.isNaN(mse) ? "none" : NumberText.brief(mse));
        }
        table.row(cells.toArray(String[]::new));
      }
      tables.add(
          "MSE of " + quantities.get(i).name() + " against " + label + ":\n\n" + table.text());
    }
    return String.join("\n\n", tables);
  }

  Map<String, Object> json() {
    Map<String, Object> json = new LinkedHashMap<>();
    json.put("parameter", label);
    json.put("values", values);
    json.put(
        "results", comparisons.stream().map(each -> new ComparisonSummary(each).json()).toList());
    return json;
  }
}
