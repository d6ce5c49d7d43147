package dev.steadygain.fit;

import dev.steadygain.fit.CostSurface.Point;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Works out how well the data determine each parameter at the best point. */
final class Uncertainty {
  /** A change of log-likelihood that means nothing. */
  private static final double NOTHING = 0.005;

  /** A turn that multiplies a value by about a thousand. */
  private static final double FAR = 7;

  /** Along an axis that curves less than this, errors are over ten times those of single dials. */
  private static final double WEAK = 0.01;

  private final CostSurface surface;
  private final double[] start;
  private final boolean[] held;
  private final @Nullable String[] doubts;
  private Point point;

  private Uncertainty(CostSurface surface, Point best, double[] start) {
    this.surface = surface;
    this.start = start;
    point = best;
    held = new boolean[surface.size()];
    doubts = new String[surface.size()];
  }

  static List<ParameterEstimate> estimates(CostSurface surface, Point best, double[] start) {
    Uncertainty uncertainty = new Uncertainty(surface, best, start);
    for (int i = 0; i < surface.size(); i++) {
      uncertainty.doubts[i] = uncertainty.leavePlateau(i);
      uncertainty.held[i] = uncertainty.doubts[i] != null;
    }
    return uncertainty.estimates();
  }

  /** Returns the same for a cost that is known to have no plateau. */
  static List<ParameterEstimate> byCurvature(CostSurface surface, Point best, double[] start) {
    return new Uncertainty(surface, best, start).estimates();
  }

  /**
   * Where the cost is level to one side, moves a dial to where it begins to matter, and says so.
   */
  private @Nullable String leavePlateau(int dial) {
    boolean downwards = isLevel(dial, -FAR);
    boolean upwards = isLevel(dial, FAR);
    if (downwards && upwards) {
      Point restored = surface.turned(point, dial, start[dial]);
      if (restored.cost() < point.cost() + NOTHING) {
        point = restored;
        return ParameterEstimate.NO_EFFECT;
      }
    } else if (!downwards && !upwards) {
      return null;
    }
    boolean tooSmall = downwards && (!upwards || point.positions()[dial] < start[dial]);
    FreeParameter turned = surface.dials().get(dial);
    double level = point.positions()[dial];
    double rising = tooSmall ? turned.high() : turned.low();
    double limit = point.cost() + NOTHING;
    for (int i = 0; i < 12; i++) {
      Point between = surface.turned(point, dial, (level + rising) / 2);
      if (between.cost() < limit) {
        point = between;
        level = between.positions()[dial];
      } else {
        rising = between.positions()[dial];
      }
    }
    return tooSmall ? ParameterEstimate.ANY_SMALLER : ParameterEstimate.ANY_LARGER;
  }

  private boolean isLevel(int dial, double turn) {
    return surface.turned(point, dial, point.positions()[dial] + turn).cost()
        < point.cost() + NOTHING;
  }

  private List<ParameterEstimate> estimates() {
    Hessian curvature = new Hessian(surface, point, Hessian.firstProbes(surface.size()), held);
    List<ParameterEstimate> estimates = new ArrayList<>();
    for (int i = 0; i < surface.size(); i++) {
      FreeParameter dial = surface.dials().get(i);
      double position = point.positions()[i];
      double turn = curvature.isFlat(i) ? Double.NaN : curvature.standardError(i);
      double error = turn * dial.slope(position);
      // A value near 0 is well determined if its error is small beside its first guess.
      double yardstick =
          dial.positive()
              ? dial.value(position)
              : Math.max(dial.slope(position), dial.slope(start[i]));
      String doubt = doubts[i] == null && !(error < yardstick) ? weakness(curvature, i) : doubts[i];
      estimates.add(
          new ParameterEstimate(
              dial.name(),
              ParameterEstimate.rounded(
                  dial.value(position), curvature.ownError(i) * dial.slope(position)),
              error,
              doubt));
    }
    return estimates;
  }

  private String weakness(Hessian curvature, int dial) {
    String partners =
        IntStream.range(0, surface.size())
            .filter(other -> other != dial && curvature.tradeOff(dial, other, WEAK))
            .mapToObj(other -> surface.dials().get(other).name())
            .collect(Collectors.joining(" and "));
    if (!partners.isEmpty()) {
      return "a change in it can be made up for by " + partners;
    }
    return Double.isNaN(curvature.standardError(dial))
        ? "it lies at the edge of the values that make a valid model"
        : ParameterEstimate.IMPRECISE;
  }
}
