package dev.steadygain.acquisition;

import dev.steadygain.expression.Expression;
import dev.steadygain.model.Input;
import dev.steadygain.model.Model;
import java.util.stream.IntStream;

/** The inputs that no source measures, each of which follows its {@code signal}. */
final class InputSignals {
  private final double rate;
  private final int[] places;
  private final Conversion[] functions;

  InputSignals(Model model) {
    rate = model.rate();
    places =
        IntStream.range(0, model.inputs().size())
            .filter(i -> !Wiring.isMeasured(model.inputs().get(i)))
            .toArray();
    functions = new Conversion[places.length];
    for (int i = 0; i < places.length; i++) {
      Input input = model.inputs().get(places[i]);
      Expression signal = input.signal();
      functions[i] =
          new Conversion(
              signal == null ? Expression.of(input.range().clamp(0)) : signal, Model.TIME);
    }
  }

  void read(long tick, double[] samples, int[] faults) {
    for (int i = 0; i < places.length; i++) {
      samples[places[i]] = functions[i].applyAsDouble(tick / rate);
      faults[places[i]] = 0;
    }
  }
}
