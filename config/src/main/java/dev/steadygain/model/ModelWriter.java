package dev.steadygain.model;

import dev.steadygain.document.DocumentWriter;
import dev.steadygain.expression.Expression;
import dev.steadygain.expression.Interval;
import org.jspecify.annotations.Nullable;

/** Writes a model as tables that {@link ModelReader} reads back unchanged. */
public final class ModelWriter {
  private ModelWriter() {}

  public static void write(Model model, DocumentWriter out) {
    out.put("rate", model.rate());
    model.states().forEach(state -> writeState(model, state, out));
    for (Input input : model.inputs()) {
      out.table("input", input.name())
          .put("signal", input.signal())
          .put("range", ends(input.range()));
      writeWiring(input, out);
    }
    model.sensors().forEach(sensor -> writeSensor(sensor, out));
    writeFilter(model.filter(), out);
    AdcSection adc = model.adc();
    if (adc != null) {
      out.table("adc");
      adc.settings().forEach(out::put);
    }
    DacSection dac = model.dac();
    if (dac != null) {
      out.table("dac").put("writes", dac.writes());
      dac.settings().forEach(out::put);
    }
  }

  private static void writeState(Model model, State state, DocumentWriter out) {
    out.table("state", state.name())
        .put(model.dynamicsKey(), state.dynamics())
        .put(model.dynamicsKey() + "_linear", state.linearDynamics())
        .put("noise", state.noise().get(State.OWN_NOISE))
        .put("initial", state.hasFixedStart() ? (Object) state.start() : state.initial())
        .put("initial_sd", state.initialSd())
        .put("range", ends(state.range()))
        .put("period", unlessZero(state.period()))
        .put("unit", state.unit().isEmpty() ? null : state.unit());
    if (!state.noise().isEmpty() && !state.noise().containsKey(State.OWN_NOISE)) {
      out.table("state", state.name(), "noise");
      state.noise().forEach(out::put);
    }
  }

  private static void writeSensor(Sensor sensor, DocumentWriter out) {
    SensorNoise noise = sensor.noise();
    out.table("sensor", sensor.name())
        .put("reads", sensor.reads())
        .put("reads_linear", sensor.linearReads())
        .put("noise_sd", sensor.analogSd())
        .put("noise_shape", noise.isGaussian() ? null : noise.shape().word())
        .put(
            "noise_dof",
            noise.shape() == SensorNoise.Distribution.HEAVY_TAILED
                ? noise.degreesOfFreedom()
                : null)
        .put("noise_correlation", unlessZero(noise.correlation()))
        .put("period", unlessZero(sensor.period()))
        .put("gate", Double.isFinite(sensor.gate()) ? sensor.gate() : null);
    writeWiring(sensor, out);
  }

  private static void writeWiring(Channel channel, DocumentWriter out) {
    out.put("channel", channel.channel())
        .put("convert", channel.convert() instanceof Expression.Variable ? null : channel.convert())
        .put("unit", channel.unit().isEmpty() ? null : channel.unit());
  }

  private static void writeFilter(FilterOptions filter, DocumentWriter out) {
    out.table("filter")
        .put("kind", filter.kind().word())
        .put("gate_patience", filter.gatePatience())
        .put("residuals", unlessZero(filter.residuals()));
    if (filter.kappa() instanceof Kappa.Adaptive adaptive) {
      out.put("kappa", "adaptive")
          .put("kappa_range", new double[] {adaptive.low(), adaptive.high()});
    } else if (filter.kappa() instanceof Kappa.Decay decay) {
      out.put("decay", decay.share());
    } else if (filter.kappa() instanceof Kappa.Fixed fixed && !fixed.isNeutral()) {
      out.put("kappa", fixed.value());
    }
  }

  private static double @Nullable [] ends(Interval range) {
    return range.equals(Interval.WHOLE) ? null : new double[] {range.low(), range.high()};
  }

  private static @Nullable Double unlessZero(double value) {
    return value == 0 ? null : value;
  }
}
