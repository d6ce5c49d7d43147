package dev.steadygain.design.analysis;

import dev.steadygain.error.InputException;
import dev.steadygain.expression.Interval;
import dev.steadygain.expression.NumberText;
import dev.steadygain.linalg.Detectability;
import dev.steadygain.linalg.LinearStep;
import dev.steadygain.linalg.LinearSystem;
import dev.steadygain.linalg.Matrices;
import dev.steadygain.linalg.Riccati;
import dev.steadygain.model.Model;
import dev.steadygain.model.State;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.ejml.simple.SimpleMatrix;

/** What the sensors can tell of a block's states, and the true cause where that is too little. */
public final class Observability {
  /** Rates to try in place of one that folds an oscillation away, as multiples of it. */
  private static final double[] OTHER_RATES = {1.28, 1.1, 1.7, 2.3, 3.7};

  /** An oscillation is told from another if their phases part by this many turns a sample. */
  private static final double WELL_APART = 0.02;

  private Observability() {}

  /** Refuses a block whose error no filter can keep in hand. A total with a known start passes. */
  public static void require(Block block) {
    requireKnownTotals(block);
    Block seen = block.seenPart().orElse(null);
    if (seen != null && seen.isLinear() && seen.hasLimitedNoise()) {
      LinearPart part = LinearPart.tangent(seen);
      if (part.isExact() && SteadyKalman.find(part).isEmpty()) {
        Optional<InputException> cause = confusion(part).or(() -> aliasing(part));
        if (cause.isPresent()) {
          throw cause.get();
        }
      } else if (part.isExact() && !seen.isSampledEveryTick()) {
        LinearSystem slow = SteadyKalman.discretise(seen, part.a(), part.c());
        if (!(Riccati.solve(slow.sampledEvery(commonEvery(seen))) instanceof Riccati.Solved)) {
          aliasing(part)
              .ifPresent(
                  cause -> {
                    throw cause;
                  });
        }
      }
    }
  }

  /** Returns the ticks of which every sensor's period is a multiple. */
  private static int commonEvery(Block block) {
    return block.sensors().stream()
        .map(sensor -> BigInteger.valueOf(sensor.sampling().every()))
        .reduce(BigInteger::gcd)
        .map(BigInteger::intValue)
        .orElse(1);
  }

  /** A state that no sensor sees must fade, or else start from a known value and not explode. */
  private static void requireKnownTotals(Block block) {
    List<String> seen = block.seenPart().map(Block::names).orElse(List.of());
    Block hidden = block.part(state -> !seen.contains(state.name())).orElse(null);
    if (hidden == null) {
      return;
    }
    int n = hidden.size();
    SimpleMatrix a =
        Matrices.of(
            n,
            n,
            hidden.dynamics().entries().stream()
                .mapToDouble(block::atRest)
                .map(slope -> Double.isFinite(slope) ? slope : 0)
                .toArray());
    SimpleMatrix f = transition(block.model(), a);
    boolean explodes = hidden.dynamics().isLinear() && Matrices.spectralRadius(f) > 1 + 1e-9;
    for (int i : Detectability.hiddenStates(a, f, new SimpleMatrix(1, n))) {
      boolean fades = block.model().discrete() ? Math.abs(a.get(i, i)) < 1 : a.get(i, i) < 0;
      if (!fades && (explodes || hidden.states().get(i).initial() == null)) {
        throw block
            .model()
            .origin()
            .section("state")
            .error(
                hidden.names().get(i),
                "cannot be seen by any sensor: none reads it, or anything that it drives"
                    + (explodes
                        ? ", and its error would grow exponentially. Add a sensor that does, or"
                            + " remove the state."
                        : ". Add a sensor that does, or remove the state. If it is a total, give"
                            + " the value that it starts from, as in initial = 0."));
      }
    }
  }

  private static SimpleMatrix transition(Model model, SimpleMatrix a) {
    return model.discrete() ? a : LinearStep.of(a, a.createLike(), model.period()).transition();
  }

  /**
   * A lone state cannot be read from a sensor that gives the same value on both sides of a peak.
   */
  public static void requireOneWaySensor(Block block) {
    if (block.size() > 1 || block.sensors().size() != 1) {
      return;
    }
    Interval slopes = block.limit().of(block.reads().entry(0, 0).withoutImpulses());
    if (slopes.low() < 0 && slopes.high() > 0) {
      throw block
          .model()
          .error(
              block.sensors().get(0),
              "reads",
              "has a slope that changes sign (from "
                  + NumberText.brief(slopes.low())
                  + " to "
                  + NumberText.brief(slopes.high())
                  + "), so one reading can stand for two values of "
                  + block.label()
                  + ". Give state."
                  + block.label()
                  + " a range = [low, high] over which the reading only rises or only falls.");
    }
  }

  static InputException whyNoSteadyGain(LinearPart part) {
    return confusion(part).or(() -> aliasing(part)).orElseGet(() -> noNoise(part.block()));
  }

  private static Optional<InputException> confusion(LinearPart part) {
    Block block = part.block();
    SimpleMatrix c = part.reads().isEmpty() ? new SimpleMatrix(1, block.size()) : part.c();
    List<String> names =
        Detectability.hiddenStates(part.a(), transition(block.model(), part.a()), c).stream()
            .map(block.names()::get)
            .toList();
    if (names.isEmpty() && !part.reads().isEmpty()) {
      return Optional.empty();
    }
    List<String> seen = block.seenPart().map(Block::names).orElse(List.of());
    String first = (names.isEmpty() ? block.names() : names).get(0);
    String what =
        names.size() <= 1 || !seen.contains(first)
            ? "cannot be seen by any sensor"
            : "cannot be told apart from "
                + String.join(" and ", names.subList(1, names.size()))
                + " by any sensor";
    boolean ekfMayDo = !block.isLinear() || !seen.contains(first);
    return Optional.of(
        block
            .model()
            .origin()
            .section("state")
            .error(
                first,
                what
                    + (block.isLinear() ? "" : " near the initial state")
                    + (names.isEmpty()
                        ? ""
                        : ", and does not die away by itself (the model is undetectable)")
                    + (ekfMayDo
                        ? ", so no constant gain suits it. Add a sensor that reads it, or use"
                            + " --filter auto."
                        : ". Add a sensor that reads it, or remove the state.")));
  }

  /** Two modes whose frequencies are a multiple of the rate apart give the same samples. */
  private static Optional<InputException> aliasing(LinearPart part) {
    Model model = part.block().model();
    if (model.discrete()) {
      return Optional.empty();
    }
    double[] hertz =
        part.a().eig().getEigenvalues().stream()
            .filter(mode -> mode.real >= -1e-9 * mode.getMagnitude())
            .mapToDouble(mode -> mode.imaginary / (2 * Math.PI))
            .sorted()
            .toArray();
    int every = commonEvery(part.block());
    double sampling = model.rate() / every;
    double folded =
        Arrays.stream(hertz)
            .filter(f -> f > 0 && nearestAlias(f, hertz, sampling) < 1e-7)
            .min()
            .orElse(0);
    if (folded == 0) {
      return Optional.empty();
    }
    double turns = folded / sampling;
    String look =
        Math.abs(2 * turns - Math.rint(2 * turns)) > 1e-7
            ? "just like those of another"
            : Math.abs(turns - Math.rint(turns)) < 1e-7
                ? "constant"
                : "constant but for their sign";
    String cure =
        Arrays.stream(OTHER_RATES)
            .mapToObj(times -> NumberText.rounded(times * model.rate(), 3, RoundingMode.HALF_EVEN))
            .filter(
                rate ->
                    Arrays.stream(hertz)
                        .allMatch(
                            f ->
                                nearestAlias(f, hertz, Double.parseDouble(rate) / every)
                                    > WELL_APART))
            .findFirst()
            .map(
                rate ->
                    "Use another rate, such as " + NumberText.brief(Double.parseDouble(rate)) + ".")
            .orElse("Sample at over twice the highest frequency.");
    return Optional.of(
        model
            .origin()
            .error(
                "rate",
                "hides the oscillation at "
                    + NumberText.brief(folded)
                    + " Hz: at "
                    + NumberText.brief(sampling)
                    + " samples a second"
                    + (every > 1 ? " (the rate over every = " + every + ")" : "")
                    + " its samples look "
                    + look
                    + " (aliasing). "
                    + cure));
  }

  /** Returns the least share of a turn a sample by which another frequency differs once folded. */
  private static double nearestAlias(double frequency, double[] all, double rate) {
    return Arrays.stream(all)
        .map(other -> (frequency - other) / rate)
        .filter(turns -> Math.abs(turns) > 0.5)
        .map(turns -> Math.abs(turns - Math.rint(turns)))
        .min()
        .orElse(1);
  }

  /** Returns the refusal of a state that neither fades nor gets any noise. */
  public static InputException noNoise(Block block) {
    State quiet =
        block.states().stream()
            .filter(state -> state.noise().isEmpty())
            .reduce((a, b) -> b)
            .orElse(block.states().get(0));
    return block
        .model()
        .error(
            quiet,
            "noise",
            "is zero, or too small to tell from it, on a state that does not die away by itself."
                + " The gain would shrink for ever and never settles. Give noise a small positive"
                + " value: how far the state can wander in a second. For a true constant, use"
                + " --filter ekf.");
  }
}
