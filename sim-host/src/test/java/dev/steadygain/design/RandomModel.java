package dev.steadygain.design;

import dev.steadygain.model.Model;
import dev.steadygain.model.ModelFile;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;

/**
 * An awkward model made from a seed. Each has the trait of its family, and by chance a gate, a slow
 * sensor or a noise that follows the time as well. Its filter forgets within some tens of ticks.
 */
final class RandomModel {
  enum Family {
    MOVING_INPUT,
    FAR_START,
    STIFF_DRIFT,
    GATE,
    PERIOD,
    TIGHT_RANGE,
    EVERY,
    PENDULUM
  }

  private final SplittableRandom random;
  private final Family family;
  private final List<String> lines = new ArrayList<>();
  private final double rate;
  private final double noise;
  private final double sd;
  private double[] farthest = new double[2];
  private double swing = 1;
  private boolean walled;

  RandomModel(int seed) {
    random = new SplittableRandom(seed);
    family = Family.values()[seed % Family.values().length];
    rate = logUniform(5, 200);
    noise = logUniform(0.03, 0.5) * Math.sqrt(rate);
    sd = noise / Math.sqrt(rate) * logUniform(0.1, 10);
    add("rate = %s", rate);
    switch (family) {
      case MOVING_INPUT -> movingInput();
      case FAR_START -> farStart();
      case STIFF_DRIFT -> stiffDrift();
      case GATE, EVERY -> plain();
      case PERIOD -> period();
      case TIGHT_RANGE -> tightRange();
      case PENDULUM -> pendulum();
    }
    if (family == Family.GATE || chance(0.1)) {
      add("filter.gate = %s", random.nextDouble(2.5, 6));
    }
  }

  /** Returns the seed of a family's model. */
  static int seed(Family family, int index) {
    return index * Family.values().length + family.ordinal();
  }

  String text() {
    return String.join("\n", lines);
  }

  Model model() {
    return ModelFile.parse("random.toml", text()).model();
  }

  TrueProcess truth() {
    TrueProcess truth = new TrueProcess(model()).startingOutTo(farthest).drivenOutTo(swing);
    return walled ? truth.reflecting() : truth;
  }

  private void movingInput() {
    double pull = rate * logUniform(0.02, 0.5);
    add("input.u.range = [%s, %s]", random.nextDouble(0.2, 0.8), random.nextDouble(1.5, 4));
    switch (random.nextInt(4)) {
      case 0 -> state("x", text("%s*(1 - u*x)", pull), wander(), start());
      case 1 -> state("x", text("%s*(3*u - x - %s)", pull, bend("x")), wander(), start());
      case 2 -> state("x", text("%s*(5*u - x*abs(x))", pull / 4), wander(), start());
      default -> {
        state("x", text("%s*(u*y - 0.1*x)", pull), wander(), start());
        state("y", text("-%s*(u*x + 0.1*y)", pull), wander(), start());
      }
    }
    sensor("z", chance(0.4) ? "u*x" : "x", sd, "");
  }

  /** The drift is gentle near zero, and fast where the state starts or is driven. */
  private void farStart() {
    double far = logUniform(30, 3000);
    double slope = rate * logUniform(0.01, 0.3);
    String range = chance(0.4) ? text(", range = [%s, %s]", -1.1 * far, 1.1 * far) : "";
    String drift =
        switch (random.nextInt(4)) {
          case 0 -> text("-%s*x*abs(x)", slope / far);
          case 1 -> text("-%s*x^3", slope / far / far);
          case 2 -> text("%s*(%s - x*abs(x))", slope / far, far * far / 2);
          default -> {
            swing = 9 * slope * far;
            add(range.isEmpty() ? "input.u = {}" : text("input.u.range = [%s, %s]", -swing, swing));
            yield text("u - %s*x^3", 9 * slope / far / far);
          }
        };
    state("x", drift, wander(), range);
    sensor("z", "x", sd, "");
    farthest = new double[] {far};
  }

  private void stiffDrift() {
    double fast = rate * logUniform(0.5, 4);
    if (chance(0.5)) {
      state("x", text("-%s*(x + %s)", fast, chance(0.5) ? bend("x") : "x^3"), wander(), start());
      sensor("z", "x", sd / 3, "");
    } else {
      state("x", text("-%s*x", rate * logUniform(0.01, 0.1)), wander(), start());
      state("y", text("%s*(x - y + %s)", fast, bend("y")), text("%s", noise / 3), start());
      sensor("z", "y", sd, "");
    }
  }

  private void plain() {
    double pull = rate * logUniform(0.005, 0.2);
    if (chance(0.5)) {
      String drift = chance(0.5) ? "0" : text("-%s*(x + %s)", pull, bend("x"));
      state("x", drift, wander(), start());
      sensor("z", chance(0.3) ? "x + " + bend("x") : "x", sd, "");
    } else {
      state("x", text("%s*y", rate / 5), "0", start());
      state("y", chance(0.5) ? "0" : text("-%s*(y + x + %s)", pull, bend("x")), wander(), start());
      sensor("z", "x", sd, "");
    }
    if (chance(0.4)) {
      sensor("w", "x", sd * logUniform(0.3, 3), "");
    }
  }

  private void period() {
    double pull = rate * logUniform(0.01, 0.2);
    String drift =
        switch (random.nextInt(4)) {
          case 0 -> text("-%s*x", pull);
          case 1 -> text("-%s*sin(x)", pull);
          case 2 -> text("%s*(1.5 + cos(x))", pull);
          default -> text("%s", pull);
        };
    state("x", drift, wander(), start() + ", period = '2*pi'");
    if (chance(0.3)) {
      sensor("c", "cos(x)", Math.min(sd, 0.3), "");
      sensor("s", "sin(x)", Math.min(sd, 0.3), "");
    } else {
      sensor("z", "x", Math.min(sd, 1), ", period = '2*pi'");
    }
    farthest = new double[] {3};
  }

  private void tightRange() {
    double pull = rate * logUniform(0.02, 0.5);
    double end = noise / Math.sqrt(2 * pull) * random.nextDouble(1, 6);
    String range = text(", initial = 0, initial_sd = %s, range = [%s, %s]", end / 9, -end, end);
    switch (random.nextInt(4)) {
      case 0 -> {
        state("x", "0", wander(), range);
        walled = true;
      }
      case 1 -> state("x", text("-%s*x", pull), wander(), range);
      case 2 -> state("x", text("-%s*(x + %s)", pull, bend("x")), wander(), range);
      default -> {
        state("x", text("%s*y", pull), "0", range);
        state("y", text("-%s*(x + y)", pull), wander(), start());
      }
    }
    sensor("z", "x", sd * logUniform(0.05, 1), "");
  }

  private void pendulum() {
    double speed = rate * logUniform(0.02, 0.2);
    state("x", text("%s*y", speed), "0", "");
    state(
        "y",
        text("-%s*(sin(x) + %s*y)", speed, logUniform(0.002, 0.2)),
        text("%s", noise * logUniform(0.01, 0.3)),
        "");
    sensor("z", "x", Math.min(sd, 0.3), "");
    farthest = new double[] {2.8, 0};
  }

  private void state(String name, String drift, String strength, String more) {
    add("state.%s = {drift = '%s', noise = '%s'%s}", name, drift, strength, more);
  }

  private void sensor(String name, String reads, double scatter, String more) {
    int every = chance(family == Family.EVERY ? 0.8 : 0.08) ? random.nextInt(2, 7) : 1;
    add(
        "sensor.%s = {reads = '%s', noise_sd = %s, every = %s%s}",
        name, reads, scatter, every, more);
  }

  private String wander() {
    return chance(0.1)
        ? text("%s*(1 + 0.8*sin(%s*t))", noise, rate * logUniform(0.03, 0.2))
        : text("%s", noise);
  }

  private String start() {
    return chance(0.3) ? "" : text(", initial = 0, initial_sd = %s", logUniform(0.05, 1));
  }

  private String bend(String of) {
    List<String> bends = List.of("tanh", "sin", "atan", "cos", "abs");
    return text("(%s)*%s(%s)", random.nextDouble(-0.6, 0.6), bends.get(random.nextInt(5)), of);
  }

  private boolean chance(double share) {
    return random.nextDouble() < share;
  }

  private double logUniform(double low, double high) {
    return Math.exp(random.nextDouble(Math.log(low), Math.log(high)));
  }

  private void add(String pattern, Object... values) {
    lines.add(text(pattern, values));
  }

  /** Fills in a pattern, with numbers to three digits. */
  private static String text(String pattern, Object... values) {
    return pattern.formatted(
        Arrays.stream(values)
            .map(
                value ->
                    value instanceof Double number
                        ? new BigDecimal(number, new MathContext(3)).toPlainString()
                        : value)
            .toArray());
  }
}
