package dev.steadygain.reference;

import dev.steadygain.expression.Expression;
import dev.steadygain.expression.Interval;
import dev.steadygain.model.Model;
import dev.steadygain.model.Sensor;
import dev.steadygain.model.SensorNoise;
import dev.steadygain.model.State;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Turns sensor noise that is correlated into a state, so that a Kalman filter allows for it. */
public final class ColouredNoise {
  /** The white noise that such a sensor keeps, as a share of its own. */
  private static final double WHITE_SHARE = 1e-4;

  private ColouredNoise() {}

  /** Tells whether a state can stand for the noise: no drift changes its sign at every sample. */
  public static boolean canModel(Model model, Sensor sensor) {
    return model.discrete() || sensor.noise().correlation() >= 0;
  }

  /** Returns the model with a further state, after its own, for each such sensor. */
  public static Model asStates(Model model) {
    List<State> states = new ArrayList<>(model.states());
    List<Sensor> sensors = new ArrayList<>();
    for (Sensor sensor : model.observations()) {
      if (sensor.noise().isWhite() || !canModel(model, sensor)) {
        sensors.add(sensor);
        continue;
      }
      State noise = unitNoise(model, "noise of " + sensor.name(), sensor.noise().correlation());
      states.add(noise);
      SensorNoise white =
          new SensorNoise(
              sensor.noise().shape(),
              sensor.noise().degreesOfFreedom(),
              0,
              sensor.noise().resolution(),
              sensor.noise().glitches());
      sensors.add(
          sensor
              .withReads(
                  sensor.reads().plus(sensor.analogSd().times(Expression.named(noise.name()))))
              .withNoise(sensor.analogSd().times(Expression.of(WHITE_SHARE)), white));
    }
    return model.withStates(states).withObservations(sensors);
  }

  private static State unitNoise(Model model, String name, double correlation) {
    double slope = model.discrete() ? correlation : StrictMath.log(correlation) * model.rate();
    double strength = Math.sqrt(model.discrete() ? 1 - slope * slope : -2 * slope);
    return new State(
        name,
        Expression.of(slope).times(Expression.named(name)),
        null,
        Map.of(State.OWN_NOISE, Expression.of(strength)),
        null,
        Expression.of(0),
        1.0,
        Interval.WHOLE,
        0,
        "",
        "");
  }
}
