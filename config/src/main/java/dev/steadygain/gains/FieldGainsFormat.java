package dev.steadygain.gains;

import dev.steadygain.document.DocumentWriter;
import dev.steadygain.model.FieldTaps;
import dev.steadygain.model.FilterKind;
import dev.steadygain.model.Model;
import dev.steadygain.model.SectionReader;
import java.util.Arrays;

/** Writes and reads the part of a gains file that holds the filter for fields. */
final class FieldGainsFormat {
  private static final String TABLE = "field_filter";

  private FieldGainsFormat() {}

  static void write(Model model, FieldGains field, DocumentWriter out) {
    FieldGains.Stepping stepping = field.stepping();
    out.table(TABLE)
        .put("kind", field.kind().word())
        .put("lower", field.lower())
        .put("upper", field.upper())
        .put("settling", field.settling())
        .put("slopes", stepping.slopes())
        .put("substeps", stepping.substeps())
        .put("exact", stepping.exact())
        .put("slices", stepping.slices())
        .put("moves", stepping.moves())
        .put("sd", field.sd());
    out.table(TABLE, "gain").comment("From each probe to every node, along x first.");
    for (int j = 0; j < field.gain().length; j++) {
      out.put(model.sensors().get(j).name(), field.gain()[j]);
    }
    FieldGains.Errors errors = field.errors();
    out.table(TABLE, "errors")
        .comment("Fits the outputs' errors to lost samples.")
        .put("directions", errors.transition().length)
        .put("taps", flat(errors.taps()))
        .put("scales", errors.scales())
        .put("innovations", flat(errors.innovations()))
        .put("echo", flat(errors.echo()))
        .put("transition", flat(errors.transition()))
        .put("gain", flat(errors.gain()))
        .put("cross", flat(errors.cross()))
        .put("probe_rows", flat(errors.probeRows()))
        .put("tap_rows", flat(errors.tapRows()))
        .put("starts", flat(errors.starts()));
  }

  private static double[] flat(double[][] matrix) {
    return Arrays.stream(matrix).flatMapToDouble(Arrays::stream).toArray();
  }

  static FieldGains read(Model model, SectionReader root) {
    SectionReader table = root.in(TABLE);
    int fields = model.fields().size();
    int values = fields * model.grid().nodes();
    double[][] gain = new double[model.sensors().size()][];
    for (int j = 0; j < gain.length; j++) {
      String probe = model.sensors().get(j).name();
      gain[j] = GainsReader.numbers(table.in("gain"), probe, values);
      if (!Arrays.stream(gain[j]).allMatch(Double::isFinite)) {
        throw GainsReader.unfit(table.in("gain"), probe);
      }
    }
    return new FieldGains(
        FilterKind.values()[table.choice("kind", FilterKind.words(), 0)],
        new FieldGains.Stepping(
            GainsReader.numbers(table, "slopes", fields),
            table.whole("substeps", 1, Integer.MAX_VALUE, 1),
            table.section().value("exact").equals(true),
            table.whole("slices", 1, Discretisation.MAX_SUBSTEPS, 1),
            table.whole("moves", 1, Discretisation.MAX_SUBSTEPS, 1)),
        gain,
        GainsReader.numbers(table, "sd", values),
        GainsReader.numbers(table, "lower", fields),
        GainsReader.numbers(table, "upper", fields),
        (long) table.number("settling"),
        errors(model, table.in("errors")));
  }

  private static FieldGains.Errors errors(Model model, SectionReader table) {
    int directions = table.whole("directions", 0, FieldGains.Errors.MAX_DIRECTIONS, 0);
    int taps = FieldTaps.of(model).taps().size();
    int probes = model.sensors().size();
    return new FieldGains.Errors(
        matrix(table, "taps", taps, taps),
        GainsReader.numbers(table, "scales", taps),
        matrix(table, "innovations", probes, probes),
        matrix(table, "echo", probes, probes),
        matrix(table, "transition", directions, directions),
        matrix(table, "gain", probes, directions),
        matrix(table, "cross", probes, directions),
        matrix(table, "probe_rows", probes, directions),
        matrix(table, "tap_rows", taps, directions),
        matrix(table, "starts", model.fields().size(), directions));
  }

  private static double[][] matrix(SectionReader table, String key, int rows, int columns) {
    double[] flat = GainsReader.numbers(table, key, rows * columns);
    double[][] matrix = new double[rows][];
    Arrays.setAll(matrix, i -> Arrays.copyOfRange(flat, i * columns, (i + 1) * columns));
    return matrix;
  }
}
