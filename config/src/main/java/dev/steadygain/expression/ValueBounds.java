package dev.steadygain.expression;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.function.Function;

/**
 * Sound bounds on an expression's values over a box, tightened by branch and bound.
 *
 * <p>Where one pass of interval arithmetic is not already tight, an unlimited range is searched out
 * to ±1e30, far past any value that a filter accepts as a state's size.
 */
public final class ValueBounds {
  private static final double FAR = 1e30;

  /** A value this large at the edge of an unlimited range is taken to grow without limit. */
  private static final double UNBOUNDED = 1e14;

  private static final double TOLERANCE = 1e-10;
  private static final int THOROUGH = 600_000;
  private static final int QUICK = 3_000;

  private record Box(Map<String, Interval> sides, double ceiling) {}

  private final Expression expression;
  private final List<String> variables;
  private final Map<String, Expression> gradient = new HashMap<>();
  private final int size;

  public ValueBounds(Expression expression) {
    this.expression = expression;
    this.variables = List.copyOf(expression.variables());
    this.size = expression.size();
  }

  /** Returns an interval that holds every value over the ranges. */
  public static Interval of(Expression expression, Function<String, Interval> ranges) {
    return new ValueBounds(expression).over(ranges, true);
  }

  /** Returns an interval that holds every value; a search that is not thorough is only looser. */
  public Interval over(Function<String, Interval> ranges, boolean thorough) {
    Interval onePass = Enclosure.of(expression, ranges);
    if (onePass.isPoint() || variables.isEmpty() || eachVariableAppearsOnce()) {
      return onePass;
    }
    // The slopes of a long product or a deep nest are far larger than it is, and then set the cost.
    long slopes = variables.stream().mapToLong(name -> slope(name).size()).sum();
    long cost = Math.max((long) size * variables.size(), slopes / 4);
    int splits = (int) Math.max(8, (thorough ? THOROUGH : QUICK) / cost);
    Interval searched =
        new Interval(
            -new Search(-1, ranges).ceiling(splits), new Search(1, ranges).ceiling(splits));
    return onePass.intersection(searched);
  }

  private Expression slope(String name) {
    return gradient.computeIfAbsent(name, expression::derivative);
  }

  private boolean eachVariableAppearsOnce() {
    Fold<Double> appearances =
        new Fold<>() {
          @Override
          protected Double compute(Expression part) {
            double count = part instanceof Expression.Variable ? 1 : 0;
            for (Expression operand : part.operands()) {
              count += of(operand);
            }
            return count;
          }
        };
    return appearances.of(expression) == variables.size();
  }

  /** A search for the largest value of sign · expression. */
  private final class Search {
    private final int sign;
    private final PriorityQueue<Box> boxes =
        new PriorityQueue<>(Comparator.comparingDouble(box -> -box.ceiling()));
    private boolean truncated;
    private double best = Double.NEGATIVE_INFINITY;
    private double scale;

    Search(int sign, Function<String, Interval> ranges) {
      this.sign = sign;
      Map<String, Interval> sides = new HashMap<>();
      for (String name : variables) {
        truncated |= !ranges.apply(name).isFinite();
        sides.put(name, ranges.apply(name).intersection(new Interval(-FAR, FAR)));
      }
      add(sides);
    }

    double ceiling(int splits) {
      for (int i = 0; i < splits && !(truncated && best >= UNBOUNDED); i++) {
        if (boxes.element().ceiling() - best
            <= TOLERANCE * Math.max(Math.abs(best), 1e-3 * scale)) {
          break;
        }
        halves(boxes.remove().sides()).forEach(this::add);
      }
      double ceiling = boxes.element().ceiling();
      return truncated && ceiling >= UNBOUNDED ? Double.POSITIVE_INFINITY : ceiling;
    }

    private void add(Map<String, Interval> sides) {
      Function<String, Interval> whole = name -> sides.getOrDefault(name, Interval.WHOLE);
      Interval atCentre = Enclosure.of(expression, name -> Interval.point(cut(whole.apply(name))));
      // The mean value theorem's enclosure shrinks with the square of the box's width.
      Interval meanValue = atCentre;
      for (String name : variables) {
        Interval side = whole.apply(name);
        Interval slope = Enclosure.of(slope(name), whole);
        meanValue = meanValue.plus(slope.times(side.minus(Interval.point(cut(side)))));
      }
      Interval onePass = Enclosure.of(expression, whole);
      // Across a pole the theorem fails, and there the first pass is infinite.
      Interval values = onePass.isFinite() ? onePass.intersection(meanValue) : onePass;
      double reached = signed(atCentre).low();
      if (Double.isFinite(reached)) {
        best = Math.max(best, reached);
        scale = scale == 0 ? Math.min(1, Math.abs(reached)) : scale;
      }
      boxes.add(new Box(sides, signed(values).high()));
    }

    private Interval signed(Interval values) {
      return sign > 0 ? values : values.negated();
    }
  }

  private List<Map<String, Interval>> halves(Map<String, Interval> sides) {
    Map.Entry<String, Interval> widest =
        sides.entrySet().stream()
            .max(
                Comparator.comparingDouble(
                    side -> stretch(side.getValue().high()) - stretch(side.getValue().low())))
            .orElseThrow();
    Interval side = widest.getValue();
    List<Map<String, Interval>> halves = new ArrayList<>();
    for (Interval half :
        List.of(new Interval(side.low(), cut(side)), new Interval(cut(side), side.high()))) {
      Map<String, Interval> part = new HashMap<>(sides);
      part.put(widest.getKey(), half);
      halves.add(part);
    }
    return halves;
  }

  /** Cuts narrow sides in the middle and wide ones by magnitude, so that 1e30 is soon crossed. */
  private static double cut(Interval side) {
    return side.width() <= 4 + side.abs().low()
        ? side.middle()
        : side.clamp(StrictMath.sinh((stretch(side.low()) + stretch(side.high())) / 2));
  }

  private static double stretch(double x) {
    return Math.copySign(StrictMath.log(Math.abs(x) + Math.sqrt(x * x + 1)), x);
  }
}
