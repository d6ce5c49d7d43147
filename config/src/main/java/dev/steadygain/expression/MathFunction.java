package dev.steadygain.expression;

/**
 * The functions of one argument. An entry gives its name, domain and cost, and then its value,
 * slope and enclosure; the parser, the printer and the board's code need nothing else.
 */
public enum MathFunction implements UnaryFunction {
  NEGATE("-", Interval.WHOLE, 1) {
    @Override
    public double apply(double x) {
      return -x;
    }

    @Override
    public Expression slope(Expression x) {
      return Expression.of(-1);
    }

    @Override
    public Interval enclose(Interval x) {
      return x.negated();
    }
  },

  SIN("sin", Interval.WHOLE, 20) {
    @Override
    public double apply(double x) {
      return Elementary.sin(x);
    }

    @Override
    public Expression slope(Expression x) {
      return x.apply(COS);
    }

    @Override
    public Interval enclose(Interval x) {
      return Enclosure.wave(x, StrictMath::sin, Math.PI / 2);
    }
  },

  COS("cos", Interval.WHOLE, 20) {
    @Override
    public double apply(double x) {
      return Elementary.cos(x);
    }

    @Override
    public Expression slope(Expression x) {
      return x.apply(SIN).negated();
    }

    @Override
    public Interval enclose(Interval x) {
      return Enclosure.wave(x, StrictMath::cos, 0);
    }
  },

  TAN("tan", Interval.WHOLE, 20) {
    @Override
    public double apply(double x) {
      return Elementary.tan(x);
    }

    @Override
    public Expression slope(Expression x) {
      return ONE.plus(x.apply(TAN).squared());
    }

    @Override
    public Interval enclose(Interval x) {
      return isDefinedOn(x) ? Enclosure.rising(x, StrictMath::tan) : Interval.WHOLE;
    }

    @Override
    public boolean isDefinedOn(Interval x) {
      return !Enclosure.holdsPhase(x, Math.PI / 2, Math.PI);
    }
  },

  ASIN("asin", Interval.UNIT, 40) {
    @Override
    public double apply(double x) {
      return Elementary.asin(x);
    }

    @Override
    public Expression slope(Expression x) {
      return ONE.over(ONE.minus(x.squared()).apply(SQRT));
    }

    @Override
    public Interval enclose(Interval x) {
      return Enclosure.rising(x.intersection(Interval.UNIT), StrictMath::asin);
    }
  },

  ACOS("acos", Interval.UNIT, 40) {
    @Override
    public double apply(double x) {
      return Elementary.acos(x);
    }

    @Override
    public Expression slope(Expression x) {
      return ASIN.slope(x).negated();
    }

    @Override
    public Interval enclose(Interval x) {
      return Enclosure.rising(x.negated().intersection(Interval.UNIT), y -> StrictMath.acos(-y));
    }
  },

  ATAN("atan", Interval.WHOLE, 20) {
    @Override
    public double apply(double x) {
      return Elementary.atan(x);
    }

    @Override
    public Expression slope(Expression x) {
      return ONE.over(ONE.plus(x.squared()));
    }

    @Override
    public Interval enclose(Interval x) {
      return Enclosure.rising(x, StrictMath::atan);
    }
  },

  TANH("tanh", Interval.WHOLE, 20) {
    @Override
    public double apply(double x) {
      return Elementary.tanh(x);
    }

    @Override
    public Expression slope(Expression x) {
      return ONE.minus(x.apply(TANH).squared());
    }

    @Override
    public Interval enclose(Interval x) {
      return Enclosure.rising(x, StrictMath::tanh).intersection(Interval.UNIT);
    }
  },

  EXP("exp", Interval.WHOLE, 20) {
    @Override
    public double apply(double x) {
      return Elementary.exp(x);
    }

    @Override
    public Expression slope(Expression x) {
      return x.apply(EXP);
    }

    @Override
    public Interval enclose(Interval x) {
      return Enclosure.exp(x);
    }
  },

  LOG("log", Interval.POSITIVE, 20) {
    @Override
    public double apply(double x) {
      return Elementary.log(x);
    }

    @Override
    public Expression slope(Expression x) {
      return ONE.over(x);
    }

    @Override
    public Interval enclose(Interval x) {
      return Enclosure.rising(x.intersection(Interval.NOT_NEGATIVE), StrictMath::log);
    }
  },

  SQRT("sqrt", Interval.NOT_NEGATIVE, 20) {
    @Override
    public double apply(double x) {
      return Math.sqrt(x);
    }

    @Override
    public Expression slope(Expression x) {
      return Expression.of(0.5).over(x.apply(SQRT));
    }

    @Override
    public Interval enclose(Interval x) {
      return Enclosure.rising(x.intersection(Interval.NOT_NEGATIVE), Math::sqrt);
    }
  },

  ABS("abs", Interval.WHOLE, 1) {
    @Override
    public double apply(double x) {
      return Math.abs(x);
    }

    @Override
    public Expression slope(Expression x) {
      return x.apply(SIGN);
    }

    @Override
    public Interval enclose(Interval x) {
      return x.abs();
    }
  },

  SIGN("sign", Interval.WHOLE, 20) {
    @Override
    public double apply(double x) {
      return Math.signum(x);
    }

    @Override
    public Expression slope(Expression x) {
      return x.apply(IMPULSE);
    }

    @Override
    public Interval enclose(Interval x) {
      return new Interval(Math.signum(x.low()), Math.signum(x.high()));
    }
  },

  FLOOR("floor", Interval.WHOLE, 2) {
    @Override
    public double apply(double x) {
      return Math.floor(x);
    }

    @Override
    public Expression slope(Expression x) {
      return x.apply(COMB);
    }

    @Override
    public Interval enclose(Interval x) {
      return new Interval(Math.floor(x.low()), Math.floor(x.high()));
    }
  },
  /** The derivative of a jump at 0. */
  IMPULSE("impulse", Interval.WHOLE, 0) {
    @Override
    public double apply(double x) {
      return 0;
    }

    @Override
    public Expression slope(Expression x) {
      return x.apply(IMPULSE);
    }

    @Override
    public Interval enclose(Interval x) {
      return Enclosure.impulse(x.contains(0));
    }

    @Override
    public boolean isImpulse() {
      return true;
    }
  },
  /** The derivative of a jump at every whole number. */
  COMB("$comb", Interval.WHOLE, 0) {
    @Override
    public double apply(double x) {
      return 0;
    }

    @Override
    public Expression slope(Expression x) {
      return x.apply(COMB);
    }

    @Override
    public Interval enclose(Interval x) {
      return Enclosure.impulse(!FLOOR.enclose(x).isPoint());
    }

    @Override
    public boolean isImpulse() {
      return true;
    }
  };

  private static final Expression ONE = Expression.of(1);

  private final String word;
  private final double lowest;
  private final double highest;
  private final int cost;

  MathFunction(String word, Interval domain, int cost) {
    this.word = word;
    this.lowest = domain.low();
    this.highest = domain.high();
    this.cost = cost;
  }

  @Override
  public String word() {
    return word;
  }

  @Override
  public boolean isDefinedOn(Interval x) {
    return lowest <= x.low() && x.high() <= highest;
  }

  @Override
  public int cost() {
    return cost;
  }

  @Override
  public boolean isImpulse() {
    return false;
  }
}
