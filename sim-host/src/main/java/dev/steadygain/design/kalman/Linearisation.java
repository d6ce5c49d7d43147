package dev.steadygain.design.kalman;

import dev.steadygain.design.analysis.Block;
import dev.steadygain.expression.DomainCheck;
import dev.steadygain.expression.Expression;
import dev.steadygain.expression.Interval;
import dev.steadygain.gains.BlockAlgorithm;
import dev.steadygain.model.Bursts;
import dev.steadygain.model.State;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/**
 * A block's f, J, W, h and H as expressions that have a value wherever the estimate strays.
 *
 * @param noise W, in terms of each {@link BlockAlgorithm.Kalman#burst}
 */
record Linearisation(
    List<Expression> drifts,
    List<Expression> slopes,
    List<Expression> noise,
    List<Expression> reads,
    List<Expression> sensorSlopes) {

  static Linearisation of(Block block) {
    List<Expression> drifts = block.dynamics().functions();
    List<Expression> reads = block.reads().functions();
    return new Linearisation(
        defined(block, drifts, drifts),
        defined(block, drifts, block.dynamics().entries()),
        intensity(block),
        defined(block, reads, reads),
        defined(block, reads, block.reads().entries()));
  }

  /** Holds the states within their ranges in the rows of each function that needs it. */
  private static List<Expression> defined(
      Block block, List<Expression> functions, List<Expression> rows) {
    Map<String, Expression> clamped = new HashMap<>();
    for (State state : block.states()) {
      if (!state.limits().equals(Interval.WHOLE)) {
        clamped.put(state.name(), Expression.named(state.name()).clampedTo(state.limits()));
      }
    }
    Function<String, Interval> anywhere =
        name -> clamped.containsKey(name) ? Interval.WHOLE : block.model().rangeOf(name);
    List<Expression> defined = new ArrayList<>(rows);
    defined.replaceAll(Expression::withoutImpulses);
    for (int i = 0; !clamped.isEmpty() && i < functions.size(); i++) {
      if (DomainCheck.undefinedPart(functions.get(i), block.names(), anywhere).isPresent()) {
        int width = rows.size() / functions.size();
        defined.subList(i * width, (i + 1) * width).replaceAll(entry -> entry.substitute(clamped));
      }
    }
    return defined;
  }

  private static List<Expression> intensity(Block block) {
    int n = block.size();
    List<Expression> entries = new ArrayList<>(Collections.nCopies(n * n, Expression.of(0)));
    for (List<Expression> source : block.noise().sources()) {
      for (int i = 0; i < n * n; i++) {
        Expression product =
            source.get(Math.min(i / n, i % n)).times(source.get(Math.max(i / n, i % n)));
        entries.set(i, entries.get(i).plus(product));
      }
    }
    int count = 0;
    for (int i = 0; i < n; i++) {
      State state = block.states().get(i);
      Bursts bursts = state.bursts();
      if (bursts == null) {
        continue;
      }
      if (count == BlockAlgorithm.Kalman.MAX_BURSTS) {
        throw block
            .model()
            .error(
                state,
                "bursts",
                "is one too many: at most "
                    + count
                    + " states that depend on one another may have bursts, since each doubles the"
                    + " filter's work. Keep them on the states that jump by themselves.");
      }
      Expression own = state.noise().getOrDefault(State.OWN_NOISE, Expression.of(0));
      Expression extra = Expression.of(bursts.noise()).squared().minus(own.squared());
      Expression on = Expression.named(BlockAlgorithm.Kalman.burst(count++));
      entries.set(i * n + i, entries.get(i * n + i).plus(on.times(extra)));
    }
    return entries;
  }
}
