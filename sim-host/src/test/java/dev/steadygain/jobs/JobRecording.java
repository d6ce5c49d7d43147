package dev.steadygain.jobs;

import dev.steadygain.design.kalman.KalmanDesign;
import dev.steadygain.filter.Filter;
import dev.steadygain.filter.FilterAccess;
import dev.steadygain.model.Model;
import dev.steadygain.model.ModelFile;
import dev.steadygain.model.Quantity;
import dev.steadygain.reference.Smoother;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Assumptions;

/** One of the recordings that are other people's data, with an example to run on it. */
final class JobRecording {
  private static final Path ROOT = Path.of(System.getProperty("steadygain.root"));

  /** The error of a row, from the filter and the row's columns; NaN where there is no reference. */
  interface RowError {
    double of(ToDoubleFunction<String> estimates, ToDoubleFunction<String> columns);
  }

  private final Model model;
  private final List<String> header;
  private final List<double[]> rows;

  JobRecording(String example, String recording, int firstRow, Map<String, Double> settings)
      throws IOException {
    Path file =
        Path.of(System.getProperty("steadygain.shared", "absent"), "jobs", recording + ".csv");
    Assumptions.assumeTrue(
        Files.exists(file),
        "The recording is other people's data. Name its folder with -Dsteadygain.shared.");
    model = ModelFile.read(ROOT.resolve("config/examples/" + example + ".toml")).model(settings);
    List<String> lines = Files.readAllLines(file);
    header = List.of(lines.get(0).split(",", -1));
    rows =
        lines.stream()
            .skip(1L + firstRow)
            .map(
                line ->
                    Arrays.stream(line.split(",", -1))
                        .mapToDouble(cell -> cell.isEmpty() ? Double.NaN : Double.parseDouble(cell))
                        .toArray())
            .toList();
  }

  private double[] samples(double[] row) {
    return model.channels().stream()
        .mapToDouble(channel -> row[header.indexOf(channel.name())])
        .toArray();
  }

  /** Returns the root mean square error of the board's filter, from a row on. */
  double filtered(RowError error, int from) {
    Filter filter = Filter.of(KalmanDesign.gains(model));
    DoubleStream.Builder errors = DoubleStream.builder();
    for (double[] row : rows) {
      filter.step(samples(row));
      errors.add(score(error, filter, row));
    }
    return rootMeanSquare(errors.build().skip(from));
  }

  double smoothed(RowError error) {
    DoubleStream.Builder errors = DoubleStream.builder();
    try (Smoother smoother = new Smoother(model, false, header.size())) {
      rows.forEach(row -> smoother.step(samples(row), row));
      smoother.finish(
          (when, samples, row) -> errors.add(score(error, smoother.filter(), row)), share -> {});
    }
    return rootMeanSquare(errors.build());
  }

  private double score(RowError error, Filter filter, double[] row) {
    List<String> names = model.quantities().stream().map(Quantity::name).toList();
    return error.of(
        name -> FilterAccess.value(filter, names.indexOf(name)), name -> row[header.indexOf(name)]);
  }

  private static double rootMeanSquare(DoubleStream errors) {
    double score =
        Math.sqrt(
            errors
                .filter(error -> !Double.isNaN(error))
                .map(error -> error * error)
                .average()
                .orElseThrow());
    return score;
  }
}
