package dev.steadygain.expression;

/**
 * The functions of two arguments. An entry gives its name, precedence, domain and cost, and then
 * its value, derivative and enclosure; the parser, the printer and the board's code need nothing
 * else for one that is written as a call.
 */
public enum Operator implements BinaryFunction {
  ADD("+", Precedence.SUM, Domain.EVERYWHERE, 1) {
    @Override
    public double apply(double a, double b) {
      return a + b;
    }

    @Override
    public Expression derivative(Expression a, Expression b, Derivatives d) {
      return d.of(a).plus(d.of(b));
    }

    @Override
    public Interval enclose(Interval a, Interval b) {
      return a.plus(b);
    }
  },

  SUBTRACT("-", Precedence.SUM, Domain.EVERYWHERE, 1) {
    @Override
    public double apply(double a, double b) {
      return a - b;
    }

    @Override
    public Expression derivative(Expression a, Expression b, Derivatives d) {
      return d.of(a).minus(d.of(b));
    }

    @Override
    public Interval enclose(Interval a, Interval b) {
      return a.minus(b);
    }
  },

  MULTIPLY("*", Precedence.PRODUCT, Domain.EVERYWHERE, 1) {
    @Override
    public double apply(double a, double b) {
      return a * b;
    }

    @Override
    public Expression derivative(Expression a, Expression b, Derivatives d) {
      return d.ofProduct(a, b);
    }

    @Override
    public Interval enclose(Interval a, Interval b) {
      return a.times(b);
    }
  },

  DIVIDE("/", Precedence.PRODUCT, Domain.NONZERO_DIVISOR, 1) {
    @Override
    public double apply(double a, double b) {
      return a / b;
    }

    @Override
    public Expression derivative(Expression a, Expression b, Derivatives d) {
      return d.ofQuotient(a, b);
    }

    @Override
    public Interval enclose(Interval a, Interval b) {
      return a.times(b.reciprocal());
    }
  },

  POWER("^", Precedence.POWER, Domain.REAL_POWER, 40) {
    @Override
    public double apply(double a, double b) {
      return Elementary.pow(a, b);
    }

    @Override
    public Expression derivative(Expression a, Expression b, Derivatives d) {
      Expression outer = b.times(a.apply(POWER, b.minus(Expression.of(1))));
      boolean smooth =
          b instanceof Expression.Constant power && (power.value() >= 1 || power.value() < 0);
      return (smooth ? outer.times(d.of(a)) : Derivatives.chained(outer, d.of(a)))
          .plus(a.apply(POWER, b).times(a.apply(MathFunction.LOG)).times(d.of(b)));
    }

    @Override
    public Interval enclose(Interval a, Interval b) {
      return Enclosure.power(a, b);
    }
  },

  MIN("min", Precedence.ATOM, Domain.EVERYWHERE, 1) {
    @Override
    public double apply(double a, double b) {
      return Elementary.min(a, b);
    }

    @Override
    public Expression derivative(Expression a, Expression b, Derivatives d) {
      return d.ofChosen(b.minus(a), a, b);
    }

    @Override
    public Interval enclose(Interval a, Interval b) {
      return new Interval(Math.min(a.low(), b.low()), Math.min(a.high(), b.high()));
    }
  },

  MAX("max", Precedence.ATOM, Domain.EVERYWHERE, 1) {
    @Override
    public double apply(double a, double b) {
      return Elementary.max(a, b);
    }

    @Override
    public Expression derivative(Expression a, Expression b, Derivatives d) {
      return d.ofChosen(a.minus(b), a, b);
    }

    @Override
    public Interval enclose(Interval a, Interval b) {
      return new Interval(Math.max(a.low(), b.low()), Math.max(a.high(), b.high()));
    }
  },

  /**
   * The chain rule's product of an outer slope and an inner one. It is 0 wherever the inner is,
   * even if the outer is infinite, as in sqrt(max(x, 0)) below 0.
   */
  CHAIN("$chain", Precedence.ATOM, Domain.EVERYWHERE, 1) {
    @Override
    public double apply(double a, double b) {
      return b == 0 ? 0 : a * b;
    }

    @Override
    public Expression derivative(Expression a, Expression b, Derivatives d) {
      return Derivatives.chained(d.of(a), b).plus(Derivatives.chained(a, d.of(b)));
    }

    @Override
    public Interval enclose(Interval a, Interval b) {
      return a.times(b);
    }
  },

  HYPOT("hypot", Precedence.ATOM, Domain.EVERYWHERE, 20) {
    @Override
    public double apply(double a, double b) {
      return Elementary.hypot(a, b);
    }

    @Override
    public Expression derivative(Expression a, Expression b, Derivatives d) {
      return a.apply(DIRECTION, b).times(d.of(a)).plus(b.apply(DIRECTION, a).times(d.of(b)));
    }

    @Override
    public Interval enclose(Interval a, Interval b) {
      return Enclosure.hypot(a, b);
    }
  },
  /** a/hypot(a, b), but 0 at the origin, so that drag has a slope in a body at rest. */
  DIRECTION("$direction", Precedence.ATOM, Domain.EVERYWHERE, 20) {
    @Override
    public double apply(double a, double b) {
      return a == 0 ? 0 : a / Elementary.hypot(a, b);
    }

    @Override
    public Expression derivative(Expression a, Expression b, Derivatives d) {
      Expression across = b.apply(DIRECTION, a);
      Expression turn = across.times(d.of(a)).minus(a.apply(DIRECTION, b).times(d.of(b)));
      return across.times(turn).over(a.apply(HYPOT, b));
    }

    @Override
    public Interval enclose(Interval a, Interval b) {
      return a.times(Enclosure.hypot(a, b).reciprocal()).intersection(Interval.UNIT);
    }
  },

  ATAN2("atan2", Precedence.ATOM, Domain.EVERYWHERE, 25) {
    @Override
    public double apply(double a, double b) {
      return Elementary.atan2(a, b);
    }

    @Override
    public Expression derivative(
        Expression a,
        Expression b,
        Derivatives
            d) { // The floor under the divisor makes the slope 0 at the origin, where it would be
      // 0/0.
      Expression square = a.squared().plus(b.squared()).apply(MAX, Expression.of(1e-300));
      // The angle jumps by a turn where a = 0 and b ≤ 0.
      Expression cut = a.apply(MathFunction.ABS).apply(MAX, b).apply(MathFunction.IMPULSE);
      return b.times(d.of(a)).minus(a.times(d.of(b))).over(square).plus(cut);
    }

    @Override
    public Interval enclose(Interval a, Interval b) {
      return Enclosure.atan2(a, b);
    }
  },

  MOD("mod", Precedence.ATOM, Domain.NONZERO_DIVISOR, 20) {
    @Override
    public double apply(double a, double b) {
      return Elementary.mod(a, b);
    }

    @Override
    public Expression derivative(Expression a, Expression b, Derivatives d) {
      Expression turns = a.over(b);
      return d.of(a)
          .minus(turns.apply(MathFunction.FLOOR).times(d.of(b)))
          .plus(turns.apply(MathFunction.COMB));
    }

    @Override
    public Interval enclose(Interval a, Interval b) {
      Interval turns = MathFunction.FLOOR.enclose(DIVIDE.enclose(a, b));
      return a.minus(turns.times(b)).intersection(b.hull(Interval.point(0)));
    }
  },
  /** Of two {@link Expression#asCondition conditions}, whose derivatives are only impulses. */
  AND("and", Precedence.AND, Domain.EVERYWHERE, 1) {
    @Override
    public double apply(double a, double b) {
      return a * b;
    }

    @Override
    public Expression derivative(Expression a, Expression b, Derivatives d) {
      return d.of(a).plus(d.of(b));
    }

    @Override
    public Interval enclose(Interval a, Interval b) {
      return MIN.enclose(a, b);
    }
  },

  OR("or", Precedence.OR, Domain.EVERYWHERE, 1) {
    @Override
    public double apply(double a, double b) {
      return Elementary.max(a, b);
    }

    @Override
    public Expression derivative(Expression a, Expression b, Derivatives d) {
      return d.of(a).plus(d.of(b));
    }

    @Override
    public Interval enclose(Interval a, Interval b) {
      return MAX.enclose(a, b);
    }
  };

  private enum Domain {
    EVERYWHERE,
    NONZERO_DIVISOR,
    REAL_POWER
  }

  private final String word;
  private final Precedence precedence;
  private final Domain domain;
  private final int cost;

  Operator(String word, Precedence precedence, Domain domain, int cost) {
    this.word = word;
    this.precedence = precedence;
    this.domain = domain;
    this.cost = cost;
  }

  @Override
  public String word() {
    return word;
  }

  @Override
  public Precedence precedence() {
    return precedence;
  }

  @Override
  public boolean isDefinedOn(Interval a, Interval b) {
    return switch (domain) {
      case EVERYWHERE -> true;
      case NONZERO_DIVISOR -> !b.contains(0);
      case REAL_POWER ->
          (b.low() >= 0 || !a.contains(0)) && (Enclosure.isWholeNumber(b) || a.low() >= 0);
    };
  }

  @Override
  public int cost() {
    return cost;
  }

  /** Tells whether the second argument is a divisor. */
  public boolean divides() {
    return domain == Domain.NONZERO_DIVISOR;
  }
}
