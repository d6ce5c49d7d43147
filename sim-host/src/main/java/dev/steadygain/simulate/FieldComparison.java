package dev.steadygain.simulate;

import dev.steadygain.acquisition.Wiring;
import dev.steadygain.design.Design;
import dev.steadygain.design.field.FieldCertificate;
import dev.steadygain.design.field.FieldDesign;
import dev.steadygain.design.field.FieldDesigner;
import dev.steadygain.design.field.FieldSteps;
import dev.steadygain.error.InputException;
import dev.steadygain.expression.NumberText;
import dev.steadygain.filter.Filter;
import dev.steadygain.gains.FieldGains;
import dev.steadygain.model.Field;
import dev.steadygain.model.FilterKind;
import dev.steadygain.model.Model;
import dev.steadygain.montecarlo.BinnedMean;
import dev.steadygain.montecarlo.Estimator;
import dev.steadygain.montecarlo.FieldMonteCarlo;
import dev.steadygain.montecarlo.Horizon;
import dev.steadygain.progress.Progress;
import dev.steadygain.report.FieldFigures;
import dev.steadygain.report.Page;
import dev.steadygain.simulation.FieldPath;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;

/**
 * What a comparison of filters for fields has beyond one for states.
 *
 * @param stepping how the truth was simulated
 * @param meanSquares each kind's simulated mean square error over nodes
 */
public record FieldComparison(FieldGains.Stepping stepping, Map<String, double[]> meanSquares) {
  static final String OVERALL = "Over all the fields together, the RMS error is ";

  /** A path of a field holds many errors, so a few paths tell as much as many of a state. */
  private static final int MIN_PATHS = 20;

  private static final int MAX_PATHS = 200;

  static Comparison run(Scenario scenario, Progress progress) {
    Model truth = scenario.truth();
    if (!truth.grid().equals(scenario.model().grid())) {
      throw new InputException(
          "--truth cannot change a field's grid or size, which the filter sets. Use --set.");
    }
    Wiring.of(scenario.model());
    progress.stage("Designing the filters");
    FieldDesigner designer = new FieldDesigner(scenario.model(), progress);
    Map<FilterKind, FieldDesign> asked = new LinkedHashMap<>();
    for (FilterKind kind :
        scenario.kinds().isEmpty() ? List.of(scenario.model().filter().kind()) : scenario.kinds()) {
      asked.computeIfAbsent(kind, designer::design);
    }
    // A filter that auto chose, and that is asked for by name too, runs only once.
    Map<String, FieldDesign> runners = new LinkedHashMap<>();
    asked.values().forEach(design -> runners.putIfAbsent(design.gains().filterName(), design));
    FieldGains.Stepping stepping = FieldSteps.of(truth);
    Horizon horizon =
        scenario.duration() != null
            ? scenario.horizon(List.of())
            : Horizon.ofFields(
                scenario.model(),
                stepping,
                runners.values().stream()
                    .mapToLong(each -> each.field().settling())
                    .max()
                    .orElseThrow());
    double work =
        (double) horizon.ticks()
            * ((double) new FieldPath(truth, stepping).cost()
                + runners.values().stream().mapToDouble(FieldDesign::cost).sum());
    int paths =
        scenario.paths() != null
            ? scenario.paths()
            : (int)
                Math.max(
                    MIN_PATHS,
                    Math.min(MAX_PATHS, Math.floor(FilterSelection.USUAL_WORK / work / 10) * 10));
    progress.stage("Simulating " + paths + " paths");
    List<FieldMonteCarlo.FieldScore> scores =
        new FieldMonteCarlo(truth, stepping, horizon, paths, scenario.seed())
            .run(runners.values().stream().map(FieldDesign::gains).toList(), progress::share);
    boolean bounded =
        scenario.isModelTrue() && scores.get(0).score().strayed() <= Comparison.MAX_STRAYED;
    List<Comparison.FilterResult> results = new ArrayList<>();
    Map<String, double[]> meanSquares = new HashMap<>();
    asked.forEach(
        (kind, design) -> {
          String name = design.gains().filterName();
          FieldMonteCarlo.FieldScore score =
              scores.get(List.copyOf(runners.keySet()).indexOf(name));
          Design whole =
              new Design(
                  design.gains(), design.choices(), design.caveats(), design.cost(), List.of());
          meanSquares.put(name, score.meanSquares());
          results.add(
              new Comparison.FilterResult(
                  new ComparedFilter(
                      kind.word(), design.cost(), whole, () -> Estimator.of(design.gains())),
                  score.score(),
                  upper(design, horizon, bounded)));
        });
    return new Comparison(
        scenario,
        List.of(),
        horizon,
        paths,
        results,
        lower(scenario, runners.values(), horizon),
        new FieldComparison(stepping, meanSquares));
  }

  private static List<BinnedMean> upper(FieldDesign design, Horizon horizon, boolean applies) {
    Model model = design.gains().model();
    FieldGains gains = design.field();
    long from =
        applies && !Double.isNaN(gains.upper()[0])
            ? FieldCertificate.boundedFrom(model, gains)
            : Long.MAX_VALUE;
    List<BinnedMean> curves = new ArrayList<>();
    Arrays.stream(gains.upper()).forEach(bound -> curves.add(level(horizon, bound, from)));
    Arrays.stream(FieldCertificate.outputErrors(model, gains))
        .forEach(sd -> curves.add(level(horizon, sd * sd, from)));
    return curves;
  }

  /** A mean square settles in half the ticks that the error itself takes. */
  private static List<BinnedMean> lower(
      Scenario scenario, Collection<FieldDesign> designs, Horizon horizon) {
    long settling =
        designs.stream().mapToLong(design -> design.field().settling()).min().orElseThrow();
    List<BinnedMean> curves = new ArrayList<>();
    for (double bound : designs.iterator().next().field().lower()) {
      curves.add(level(horizon, bound, scenario.isModelTrue() ? settling / 2 : Long.MAX_VALUE));
    }
    curves.addAll(
        Collections.nCopies(scenario.model().outputs().size(), BinnedMean.unknown(horizon)));
    return curves;
  }

  private static BinnedMean level(Horizon horizon, double value, long from) {
    double[] means = new double[horizon.bins()];
    Arrays.setAll(means, bin -> horizon.start(bin) >= from ? value : Double.NaN);
    return new BinnedMean(horizon, means);
  }

  /** Draws the fields at the end of the first path, and their errors over all paths. */
  void draw(Page page, Comparison comparison) {
    Model model = comparison.model();
    ComparedFilter featured = comparison.featured().entrant();
    Filter filter = Filter.of(Objects.requireNonNull(featured.design()).gains());
    FieldPath path = new FieldPath(comparison.scenario().truth(), stepping);
    path.start(comparison.scenario().seed(), 0);
    filter.step(path.samples());
    while (filter.ticks() < comparison.horizon().ticks()) {
      path.advance();
      filter.step(path.samples());
    }
    int nodes = model.grid().nodes();
    double[] truth = new double[model.fields().size() * nodes];
    path.copyNodes(truth);
    double[] simulated =
        Arrays.stream(Objects.requireNonNull(meanSquares.get(featured.kind())))
            .map(Math::sqrt)
            .toArray();
    page.heading("The whole field, through " + featured.kind())
        .paragraph("The field at the end of one path, and its error at each point over all paths.");
    for (int f = 0; f < model.fields().size(); f++) {
      new FieldFigures(model, filter, model.fields().get(f))
          .addTo(
              page,
              Arrays.copyOfRange(truth, f * nodes, (f + 1) * nodes),
              Arrays.copyOfRange(simulated, f * nodes, (f + 1) * nodes));
    }
  }

  /** Returns the designs' caveats and, for fields of one unit, the error over all of them. */
  static List<String> notes(Comparison comparison) {
    List<Field> fields = comparison.model().fields();
    List<String> notes = new ArrayList<>();
    List<String> totals = new ArrayList<>();
    int values = fields.stream().mapToInt(Field::freeNodes).sum();
    for (Comparison.FilterResult result : comparison.ranked(0)) {
      double sum =
          IntStream.range(0, fields.size())
              .mapToDouble(f -> result.score().mse()[f] * fields.get(f).freeNodes())
              .sum();
      totals.add(
          NumberText.rounded(Math.sqrt(sum / values), 3, RoundingMode.HALF_EVEN)
              + " for "
              + result.entrant().kind());
      notes.addAll(Objects.requireNonNull(result.entrant().design()).caveats());
    }
    if (fields.size() > 1 && fields.stream().map(Field::unit).distinct().count() == 1) {
      notes.add(0, OVERALL + String.join(" and ", totals) + ".");
    }
    return notes.stream().distinct().toList();
  }
}
