package dev.steadygain.design.field;

import dev.steadygain.field.RowMatrices;
import dev.steadygain.gains.FieldGains;
import dev.steadygain.model.Field;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The few directions in which lost samples move the error's covariance. A lost sample changes it
 * along a column of K and one of M·Cᵀ, and the flow then carries those on, so their images under
 * the powers of F span all that can follow. The board holds the covariance in that span.
 */
final class LossDirections {
  /** What may be left out of an image, as a share of the column that it came from. */
  private static final double TOLERANCE = 0.002;

  private static final int MAX_DOUBLINGS = 30;

  /** The operations a second that the smallest board can spare while samples are lost. */
  private static final double SPARE = 3e7;

  private final LinearFields fields;
  private final ModalSystem system;

  /** Each mode's unit, which is the typical error of its field. */
  private final double[] units;

  private LossDirections(LinearFields fields, double[] meanSquares) {
    this.fields = fields;
    system = fields.system;
    units =
        fields.basis.modes().stream()
            .mapToDouble(mode -> Math.sqrt(meanSquares[mode.field()]) + 1e-100)
            .toArray();
  }

  /**
   * Describes the errors of a gain for the board.
   *
   * @param cross C·M
   * @param meanSquares of each field's error
   */
  static FieldGains.Errors errors(
      LinearFields fields,
      double[][] gain,
      double[][] cross,
      double[] meanSquares,
      double[][] taps,
      double[] scales) {
    LossDirections loss = new LossDirections(fields, meanSquares);
    ModalSystem system = fields.system;
    double[][] starts = loss.starts();
    double[][] directions =
        loss.directions(LargeMatrices.stacked(LargeMatrices.stacked(gain, cross), starts));
    double[][] duals = LargeMatrices.copy(directions);
    for (int k = 0; k < directions.length; k++) {
      for (int i = 0; i < system.size(); i++) {
        directions[k][i] *= loss.units[i];
        duals[k][i] /= loss.units[i];
      }
    }
    return new FieldGains.Errors(
        taps,
        scales,
        system.innovations(cross),
        along(system.c(), loss.moved(gain)),
        along(duals, loss.moved(directions)),
        along(gain, duals),
        along(cross, duals),
        along(system.c(), directions),
        along(fields.tapRows(), directions),
        along(starts, duals));
  }

  private double[][] moved(double[][] rows) {
    return Arrays.stream(rows).map(system.f()::times).toArray(double[][]::new);
  }

  /** Returns the dot product of each row with each direction, of which there may be none. */
  private static double[][] along(double[][] rows, double[][] directions) {
    return Arrays.stream(rows)
        .map(
            row ->
                Arrays.stream(directions).mapToDouble(each -> RowMatrices.dot(row, each)).toArray())
        .toArray(double[][]::new);
  }

  private double[][] starts() {
    List<Field> all = fields.model.fields();
    int nodes = fields.model.grid().nodes();
    double[][] starts = new double[all.size()][];
    for (int f = 0; f < starts.length; f++) {
      double[] offset = new double[fields.basis.values()];
      Arrays.fill(offset, f * nodes, (f + 1) * nodes, all.get(f).initialSd());
      starts[f] = fields.basis.fromNodes(offset);
    }
    return starts;
  }

  /** Returns orthonormal rows, in units, or none if a board could not afford enough of them. */
  private double[][] directions(double[][] columns) {
    if (!isAffordable(system.probes())) {
      return new double[0][];
    }
    List<double[]> images = images(columns);
    List<double[]> directions = new ArrayList<>();
    while (true) {
      double[] worst = new double[0];
      for (double[] image : images) {
        worst = RowMatrices.dot(image, image) > RowMatrices.dot(worst, worst) ? image : worst;
      }
      double norm = Math.sqrt(RowMatrices.dot(worst, worst));
      if (norm <= TOLERANCE) {
        return directions.toArray(new double[0][]);
      }
      if (!isAffordable(directions.size() + 1)) {
        return new double[0][];
      }
      double[] direction = Arrays.stream(worst).map(entry -> entry / norm).toArray();
      images.forEach(
          image ->
              RowMatrices.addScaled(
                  -RowMatrices.dot(image, direction), direction, image, image.length));
      directions.add(direction);
    }
  }

  private boolean isAffordable(int directions) {
    double operations = 4.0 * directions * directions * (directions + 2.0 * system.probes());
    return directions <= FieldGains.Errors.MAX_DIRECTIONS
        && operations * fields.model.rate() <= SPARE;
  }

  /**
   * Returns the columns after 0, 1, 3, 7 … ticks, each weighted by the ticks that it stands for.
   */
  private List<double[]> images(double[][] columns) {
    List<double[]> images = new ArrayList<>();
    double[][] moving = RowMatrices.transposed(columns);
    double[] sizes = Arrays.stream(columns).mapToDouble(column -> norm(inUnits(column))).toArray();
    BlockDiagonal power = system.f();
    for (int k = 0; k < MAX_DOUBLINGS; k++) {
      boolean lasting = false;
      double[][] rows = RowMatrices.transposed(moving);
      for (int j = 0; j < rows.length; j++) {
        double[] image = inUnits(rows[j]);
        double norm = norm(image);
        double weight = Math.min(1, Math.sqrt(Math.scalb(1.0, k)) * norm / sizes[j]);
        if (weight > TOLERANCE && norm < 1e6 * sizes[j]) {
          images.add(Arrays.stream(image).map(entry -> entry * weight / norm).toArray());
          lasting = true;
        }
      }
      if (!lasting) {
        break;
      }
      moving = power.times(moving);
      power = power.times(power);
    }
    return images;
  }

  private double[] inUnits(double[] state) {
    double[] scaled = new double[state.length];
    Arrays.setAll(scaled, i -> state[i] / units[i]);
    return scaled;
  }

  private static double norm(double[] vector) {
    return Math.sqrt(RowMatrices.dot(vector, vector));
  }
}
