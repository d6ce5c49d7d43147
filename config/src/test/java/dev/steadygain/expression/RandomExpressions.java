package dev.steadygain.expression;

import java.util.EnumSet;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.Stream;

/** Seeded random formulas in x and y, using every function and operator that users can type. */
final class RandomExpressions {
  static final LookupTable TABLE =
      new LookupTable("curve", new double[] {-1, 0.25, 0.5, 2}, new double[] {3, -1, 0.1, 0.4});
  static final Functions.Tables TABLES =
      new Functions.Tables() {
        @Override
        public List<String> tableNames() {
          return List.of(TABLE.name());
        }

        @Override
        public LookupTable table(String name) {
          return TABLE;
        }
      };

  private static final List<UnaryFunction> TYPED =
      Stream.<UnaryFunction>concat(
              Stream.of(MathFunction.values()).filter(function -> !function.isImpulse()),
              Stream.of(TABLE))
          .toList();
  private static final List<BinaryFunction> RARER =
      Stream.<BinaryFunction>concat(
              EnumSet.complementOf(EnumSet.range(Operator.ADD, Operator.MAX)).stream()
                  .filter(operator -> Character.isLetter(operator.word().charAt(0))),
              Stream.of(Relation.values()))
          .toList();
  private static final double[] EXPONENTS = {2, 3, 4, -1, -2, 0.5, 1.5};

  private final Random random;

  RandomExpressions(long seed) {
    random = new Random(seed);
  }

  /** Returns a formula that uses x and whose constant parts are all finite. */
  Expression next(int depth) {
    while (true) {
      Expression candidate = grow(depth);
      if (candidate.uses("x") && hasFiniteConstants(candidate)) {
        return candidate;
      }
    }
  }

  static boolean hasFiniteConstants(Expression expression) {
    String text = expression.text();
    return !text.contains("nan") && !text.contains("inf");
  }

  /**
   * Whether one pass shows every part to be finite and real. It is quicker and stricter than {@link
   * DomainCheck}.
   */
  static boolean isPlainlyDefined(Expression part, Function<String, Interval> ranges) {
    if (part instanceof Expression.Call call) {
      Interval argument = Enclosure.of(call.argument(), ranges);
      // At the very end of a domain the slope is infinite.
      return isPlainlyDefined(call.argument(), ranges)
          && call.function()
              .isDefinedOn(
                  new Interval(Math.nextDown(argument.low()), Math.nextUp(argument.high())));
    }
    if (part instanceof Expression.Binary binary) {
      Interval left = Enclosure.of(binary.left(), ranges);
      Interval right = Enclosure.of(binary.right(), ranges);
      return isPlainlyDefined(binary.left(), ranges)
          && isPlainlyDefined(binary.right(), ranges)
          && switch (binary.operator().word()) {
            case "/", "mod" -> !right.contains(0);
            case "^" ->
                left.low() > 0
                    || (binary.right() instanceof Expression.Constant
                        && Enclosure.isWholeNumber(right)
                        && (right.low() > 0 || !left.contains(0)));
            default -> true;
          };
    }
    return part.operands().stream().allMatch(operand -> isPlainlyDefined(operand, ranges));
  }

  private Expression grow(int depth) {
    int choice = depth == 0 ? random.nextInt(3) : random.nextInt(18);
    if (choice < 3) {
      return choice == 0
          ? Expression.of(Math.round(random.nextGaussian() * 200) / 100.0)
          : Expression.named(random.nextInt(4) == 0 ? "y" : "x");
    }
    if (choice < 7) {
      return grow(depth - 1).apply(TYPED.get(random.nextInt(TYPED.size())));
    }
    if (choice == 17) {
      return grow(depth - 1).apply(Relation.LESS, grow(0)).choose(grow(depth - 1), grow(depth - 1));
    }
    BinaryFunction operator =
        choice < 14
            ? Operator.values()[choice - 7]
            : RARER.get(random.nextInt(choice == 14 ? RARER.size() : 3));
    Expression left = grow(depth - 1);
    Expression right =
        operator == Operator.POWER && random.nextInt(4) > 0
            ? Expression.of(EXPONENTS[random.nextInt(EXPONENTS.length)])
            : grow(depth - 1);
    return right.is(0) ? left : left.apply(operator, right);
  }

  /** Returns a narrow, wide, half-open or unlimited range. */
  Interval range() {
    double low = random.nextInt(4) == 0 ? random.nextInt(3) - 1 : 3 * random.nextGaussian();
    return switch (random.nextInt(8)) {
      case 0 -> Interval.WHOLE;
      case 1 -> new Interval(low, Double.POSITIVE_INFINITY);
      default -> new Interval(low, low + Math.pow(10, random.nextDouble(-2, 1.5)));
    };
  }

  /** Returns a point of the range, now and then an end. */
  double within(Interval range) {
    if (!range.isFinite()) {
      return range.clamp(random.nextGaussian() * Math.pow(10, random.nextDouble(-1, 2)));
    }
    return range.clamp(range.low() + range.width() * random.nextDouble(-0.05, 1.05));
  }

  static double at(Expression expression, double x, double y) {
    return expression.evaluate(name -> name.equals("x") ? x : y);
  }
}
