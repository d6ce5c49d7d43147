package dev.steadygain.report;

import dev.steadygain.filter.FieldEstimate;
import dev.steadygain.filter.Filter;
import dev.steadygain.model.Field;
import dev.steadygain.model.FieldGrid;
import dev.steadygain.model.Model;
import dev.steadygain.model.Sensor;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** Draws one field of a filter: a plate as heat maps, and a rod as curves with a band. */
public final class FieldFigures {
  private final Field field;
  private final FieldGrid grid;
  private final List<HeatMap.Marker> probes;
  private final double[] estimate;
  private final double[] sd;

  /** Takes the field as the filter has it now. */
  public FieldFigures(Model model, Filter filter, Field field) {
    this.field = field;
    grid = field.grid();
    probes = probes(model, field);
    FieldEstimate view = filter.field(field.name());
    estimate = overNodes(node -> view.value(grid.place(node, 0), grid.place(node, 1)));
    sd = overNodes(node -> view.settledSd(grid.place(node, 0), grid.place(node, 1)));
  }

  /** Adds a section with each field's estimate and its error. A model of states adds nothing. */
  public static void addAll(Page page, String heading, Model model, Filter filter) {
    if (model.hasFields()) {
      page.heading(heading);
    }
    model.fields().forEach(field -> new FieldFigures(model, filter, field).addTo(page));
  }

  /** Returns a marker for each point at which a probe reads the field. */
  public static List<HeatMap.Marker> probes(Model model, Field field) {
    Map<List<Double>, String> names = new LinkedHashMap<>();
    for (Sensor probe : model.sensors()) {
      if (probe.reads().uses(field.name())) {
        names.merge(probe.at(), probe.name(), (first, second) -> first + ", " + second);
      }
    }
    return names.entrySet().stream()
        .map(entry -> new HeatMap.Marker(entry.getValue(), entry.getKey()))
        .toList();
  }

  public double[] overNodes(IntToDoubleFunction value) {
    return IntStream.range(0, grid.nodes()).mapToDouble(value).toArray();
  }

  private void addTo(Page page) {
    if (grid.isRod()) {
      page.charts(rod().add(Series.line("estimate", places(), estimate)), rodErrors());
    } else {
      page.heatMaps(
          values("the estimate", estimate, estimate),
          errors("its RMS error, once settled", sd, sd));
    }
  }

  /** Adds the estimate beside the truth, and the designed RMS error beside the simulated one. */
  public void addTo(Page page, double[] truth, double[] simulated) {
    if (grid.isRod()) {
      page.charts(
          rod()
              .add(
                  Series.line("truth", places(), truth).inked(),
                  Series.line("estimate", places(), estimate)),
          rodErrors().add(Series.points("simulated", places(), simulated)));
    } else {
      page.heatMaps(values("the truth", truth, estimate), values("the estimate", estimate, truth));
      page.heatMaps(
          errors("the RMS error by design", sd, simulated),
          errors("the RMS error in simulation", simulated, sd));
    }
  }

  private HeatMap values(String title, double[] shown, double[] beside) {
    return new HeatMap(
        field.name() + ": " + title,
        withUnit(field.name()),
        grid,
        shown,
        beside,
        ColourRamp.VALUE,
        probes);
  }

  private HeatMap errors(String title, double[] shown, double[] beside) {
    double[] span = Arrays.copyOf(beside, beside.length + 1);
    return new HeatMap(
        field.name() + ": " + title,
        withUnit("RMS error"),
        grid,
        shown,
        span,
        ColourRamp.ERROR,
        probes);
  }

  private Chart rod() {
    return new Chart(field.name() + " along the rod", "x", withUnit(field.name()))
        .add(
            marks(),
            Series.band(
                    "± 2 sd",
                    places(),
                    overNodes(i -> estimate[i] - 2 * sd[i]),
                    overNodes(i -> estimate[i] + 2 * sd[i]))
                .colouredAs("estimate"));
  }

  private Chart rodErrors() {
    return new Chart(
            field.name() + ": the RMS error, once settled",
            Axis.linear("x"),
            Axis.linear(withUnit("RMS error")).range(0, Double.NaN))
        .add(marks(), Series.line("by design", places(), sd).colouredAs("estimate"));
  }

  private Series marks() {
    return Series.marks("probes", probes.stream().mapToDouble(probe -> probe.at().get(0)).toArray())
        .inked();
  }

  private double[] places() {
    return overNodes(node -> grid.coordinate(node, 0));
  }

  private String withUnit(String label) {
    return field.unit().isEmpty() ? label : label + " (" + field.unit() + ")";
  }
}
