package dev.steadygain.simulation;

import dev.steadygain.expression.Expression;
import dev.steadygain.expression.Interval;
import dev.steadygain.model.Channel;
import dev.steadygain.model.Input;
import dev.steadygain.model.Model;
import dev.steadygain.model.Sampling;
import dev.steadygain.model.Sensor;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;

/**
 * The values over which an input with no signal wanders: its range or, for want of one, the
 * smallest span in which the samples are mostly {@code valid} and have a positive noise.
 */
public final class InputSpans {
  private static final double[] SCALES = {1, 3, 10, 30, 100, 1e3, 1e4, 1e6};
  private static final int PROBES = 200;
  private static final double ENOUGH = 0.75;

  private final Model model;
  private final List<String> variables;
  private final List<Expression> validity = new ArrayList<>();
  private final List<Expression> noises = new ArrayList<>();
  private final Interval[] spans;

  private InputSpans(Model model) {
    this.model = model;
    variables = model.variables();
    for (Channel channel : model.channels()) {
      Expression valid = channel.sampling().valid();
      if (valid != null) {
        Expression sample =
            channel instanceof Sensor sensor ? sensor.reads() : Expression.named(channel.name());
        validity.add(valid.substitute(Map.of(Sampling.SAMPLE, sample)));
      }
    }
    model.sensors().forEach(sensor -> noises.add(sensor.analogSd()));
    spans = model.inputs().stream().map(input -> candidates(input).get(0)).toArray(Interval[]::new);
  }

  /** Returns a span for each input. */
  public static Interval[] of(Model model) {
    InputSpans search = new InputSpans(model);
    for (int i = 0; i < search.spans.length; i++) {
      search.settle(i);
    }
    return search.spans;
  }

  private static List<Interval> candidates(Input input) {
    Interval range = input.range();
    if (range.isFinite()) {
      return List.of(range);
    }
    double rest = range.clamp(0);
    List<Interval> candidates = new ArrayList<>();
    for (double scale : SCALES) {
      candidates.add(new Interval(range.clamp(rest - scale), range.clamp(rest + scale)));
      for (double far : new double[] {scale, -scale}) {
        if (range.contains(rest + far)) {
          candidates.add(Interval.point(rest + far / 10).hull(Interval.point(rest + far)));
        }
      }
    }
    return candidates;
  }

  private void settle(int place) {
    Input input = model.inputs().get(place);
    List<Expression> conditions =
        validity.stream().filter(each -> each.uses(input.name())).toList();
    List<Expression> sds = noises.stream().filter(each -> each.uses(input.name())).toList();
    if (conditions.isEmpty() && sds.isEmpty()) {
      return;
    }
    Interval best = spans[place];
    double most = 0;
    for (Interval candidate : candidates(input)) {
      spans[place] = candidate;
      double share = usableShare(conditions, sds);
      if (share > most) {
        most = share;
        best = candidate;
      }
      if (most >= ENOUGH) {
        break;
      }
    }
    spans[place] = best;
  }

  private double usableShare(List<Expression> conditions, List<Expression> sds) {
    SplittableRandom random = new SplittableRandom(0);
    int states = model.states().size();
    double[] point = new double[variables.size()];
    for (int i = 0; i < states; i++) {
      point[i] = model.states().get(i).start();
    }
    // A field is no variable: it counts as 0, like a state with no start.
    ToDoubleFunction<String> values =
        name -> variables.contains(name) ? point[variables.indexOf(name)] : 0;
    int usable = 0;
    for (int probe = 0; probe < PROBES; probe++) {
      for (int i = 0; i < spans.length; i++) {
        point[states + i] = spans[i].low() + spans[i].width() * random.nextDouble();
      }
      if (!sds.stream().allMatch(sd -> sd.evaluate(values) > 0)) {
        return 0;
      }
      usable += conditions.stream().allMatch(valid -> valid.evaluate(values) != 0) ? 1 : 0;
    }
    return (double) usable / PROBES;
  }
}
