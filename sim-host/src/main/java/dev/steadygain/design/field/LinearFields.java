package dev.steadygain.design.field;

import dev.steadygain.expression.LinearSplit;
import dev.steadygain.field.RowMatrices;
import dev.steadygain.model.FieldTaps;
import dev.steadygain.model.Model;
import dev.steadygain.model.Sensor;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;

/**
 * A model's fields, with their linear drift, as a system in a basis. Where the basis leaves modes
 * out, those count as independent noises that nothing corrects, and no figure is then a proof.
 */
final class LinearFields {
  final Model model;
  final FieldBasis basis;
  final ModalSystem system;

  /** The settled variance of each omitted mode. */
  private final double[] omitted;

  /** The omitted modes must all decay. */
  LinearFields(Model model, FieldSlopes slopes, FieldBasis basis) {
    this.model = model;
    this.basis = basis;
    double[] own = slopes.own();
    omitted =
        basis.omitted().stream()
            .mapToDouble(
                mode -> -basis.intensity(mode, mode) / (2 * (own[mode.field()] + basis.rate(mode))))
            .toArray();
    List<FieldBasis.Mode> modes = basis.modes();
    double[][] intensity = new double[modes.size()][modes.size()];
    for (int i = 0; i < intensity.length; i++) {
      for (int j = 0; j <= i; j++) {
        intensity[i][j] = basis.intensity(modes.get(i), modes.get(j));
      }
    }
    LargeMatrices.mirror(intensity);
    List<ToDoubleFunction<FieldBasis.Mode>> probes =
        model.sensors().stream().map(this::reading).toList();
    double[][] noise = omittedCovariance(probes);
    for (int j = 0; j < noise.length; j++) {
      noise[j][j] += model.sensors().get(j).noiseSd().squared().evaluate(unused -> 0);
    }
    system =
        ModalSystem.sampled(
            generator(slopes), intensity, model.period(), rows(probes, modes), noise);
  }

  boolean isWhole() {
    return omitted.length == 0;
  }

  private ToDoubleFunction<FieldBasis.Mode> reading(Sensor probe) {
    double[] slopes = LinearSplit.of(probe.reads(), model.fieldNames()).slopes();
    FieldBasis.Weights[] weights = new FieldBasis.Weights[slopes.length];
    Arrays.setAll(weights, f -> basis.weights(f, probe.at()));
    return mode -> slopes[mode.field()] * weights[mode.field()].of(mode);
  }

  private List<ToDoubleFunction<FieldBasis.Mode>> taps() {
    return FieldTaps.of(model).taps().stream()
        .<ToDoubleFunction<FieldBasis.Mode>>map(
            tap -> tap.isLinear() ? basis.weights(tap.field(), tap.at())::of : mode -> 0)
        .toList();
  }

  private static double[][] rows(
      List<ToDoubleFunction<FieldBasis.Mode>> sums, List<FieldBasis.Mode> modes) {
    return sums.stream()
        .map(sum -> modes.stream().mapToDouble(sum).toArray())
        .toArray(double[][]::new);
  }

  private double[][] omittedCovariance(List<ToDoubleFunction<FieldBasis.Mode>> sums) {
    double[][] rows = rows(sums, basis.omitted());
    for (double[] row : rows) {
      Arrays.setAll(row, k -> row[k] * Math.sqrt(omitted[k]));
    }
    double[][] covariance = new double[rows.length][rows.length];
    for (int i = 0; i < rows.length; i++) {
      for (int j = 0; j < rows.length; j++) {
        covariance[i][j] = RowMatrices.dot(rows[i], rows[j]);
      }
    }
    return covariance;
  }

  /** Returns A, the rate of change of the state. */
  private BlockDiagonal generator(FieldSlopes slopes) {
    int size = basis.size();
    int width = slopes.blockWidth();
    double[][] rows = width == 0 ? reactionInModes(slopes) : new double[size][width];
    for (int i = 0; i < size; i++) {
      FieldBasis.Mode mode = basis.modes().get(i);
      for (int j = 0; j < width; j++) {
        rows[i][j] = slopes.at(mode.field(), width == 1 ? mode.field() : j, 0);
      }
      rows[i][i % rows[i].length] += basis.rate(mode);
    }
    return new BlockDiagonal(rows);
  }

  /** Returns V⁻¹·J·V, for slopes J that differ between nodes, or fields that differ in modes. */
  private double[][] reactionInModes(FieldSlopes slopes) {
    int nodes = model.grid().nodes();
    double[][] columns = new double[basis.size()][];
    for (int i = 0; i < columns.length; i++) {
      int source = basis.modes().get(i).field();
      double[] shape = basis.shape(basis.modes().get(i));
      double[] change = new double[basis.values()];
      Arrays.setAll(
          change, value -> slopes.at(value / nodes, source, value % nodes) * shape[value % nodes]);
      columns[i] = basis.fromNodes(change);
    }
    return RowMatrices.transposed(columns);
  }

  double[][] tapRows() {
    return rows(taps(), basis.modes());
  }

  double[][] tapCovariance(double[][] covariance) {
    double[][] rows = tapRows();
    return LargeMatrices.add(
        LargeMatrices.dots(LargeMatrices.product(rows, covariance), rows),
        1,
        omittedCovariance(taps()));
  }

  /** Returns the mean square errors over nodes. */
  double[] variances(double[][] covariance) {
    double[] variances = basis.variances(covariance);
    RowMatrices.addScaled(1, basis.variancesOfOmitted(omitted), variances, variances.length);
    return variances;
  }
}
