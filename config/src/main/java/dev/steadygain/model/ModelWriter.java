package dev.steadygain.model;

import dev.steadygain.document.DocumentWriter;
import dev.steadygain.expression.Expression;
import dev.steadygain.expression.Interval;
import dev.steadygain.expression.LookupTable;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Writes a model as tables that {@link ModelReader} reads back unchanged. */
public final class ModelWriter {
  private ModelWriter() {}

  public static void write(Model model, DocumentWriter out) {
    out.put("rate", model.rate());
    model.states().forEach(state -> writeState(model, state, out));
    model.fields().forEach(field -> writeField(field, out));
    for (Input input : model.inputs()) {
      out.table("input", input.name())
          .put("signal", input.signal())
          .put("range", ends(input.range()))
          .put("covers", input.coversBefore() ? "before" : null);
      writeChannel(model, input, out);
    }
    model.observations().forEach(sensor -> writeSensor(model, sensor, out));
    int declared = model.outputs().size() - Field.SUMMARIES.size() * model.fields().size();
    for (Output output : model.outputs().subList(0, declared)) {
      out.table("output", output.name())
          .put("value", output.value())
          .put("at", output.at().isEmpty() ? null : output.at());
      writeQuantity(output, out);
    }
    writeFilter(model.filter(), out);
    for (SourceSection source : model.sources()) {
      out.table("source", source.name());
      source.settings().forEach(out::put);
    }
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
    for (LookupTable table : out.tablesCalled()) {
      out.table("table", table.name()).put("x", table.x()).put("y", table.y());
    }
  }

  private static void writeState(Model model, State state, DocumentWriter out) {
    out.table("state", state.name())
        .put(model.dynamicsKey(), state.dynamics())
        .put(model.dynamicsKey() + "_linear", state.linearDynamics())
        .put("noise", state.noise().get(State.OWN_NOISE))
        .put("initial", state.hasFixedStart() ? (Object) state.start() : state.initial())
        .put("initial_sd", state.initialSd())
        .put("range", ends(state.range()));
    writeQuantity(state, out);
    Bursts bursts = state.bursts();
    if (bursts != null) {
      out.table("state", state.name(), "bursts")
          .put("noise", bursts.noise())
          .put("interval", bursts.interval())
          .put("lasts", bursts.lasts());
    }
    if (!state.noise().isEmpty() && !state.noise().containsKey(State.OWN_NOISE)) {
      out.table("state", state.name(), "noise");
      state.noise().forEach(out::put);
    }
  }

  private static void writeField(Field field, DocumentWriter out) {
    FieldGrid grid = field.grid();
    out.table("field", field.name())
        .put("grid", List.of(grid.columns(), grid.rows()).subList(0, grid.dimensions()))
        .put("size", List.of(grid.width(), grid.height()).subList(0, grid.dimensions()))
        .put("diffusion", field.diffusion())
        .put("drift", field.drift())
        .put("noise", field.noise())
        .put("correlation_length", field.correlationLength())
        .put("initial", field.initial())
        .put("initial_sd", unlessZero(field.initialSd()))
        .put("range", ends(field.range()))
        .put("unit", unlessEmpty(field.unit()))
        .put("device_class", unlessEmpty(field.deviceClass()));
    for (int side = 0; side < Field.EDGES.size(); side++) {
      Boundary edge = field.edges().get(side);
      if (!edge.isInsulated()) {
        out.table("field", field.name(), "boundary", Field.EDGES.get(side))
            .put(edge.isFixed() ? "fixed" : "ambient", edge.value())
            .put("length", unlessZero(edge.length()));
      }
    }
  }

  private static void writeQuantity(Quantity quantity, DocumentWriter out) {
    out.put("period", unlessZero(quantity.period()))
        .put("unit", unlessEmpty(quantity.unit()))
        .put("device_class", unlessEmpty(quantity.deviceClass()));
  }

  private static void writeSensor(Model model, Sensor sensor, DocumentWriter out) {
    SensorNoise noise = sensor.noise();
    out.table("sensor", sensor.name())
        .put("reads", sensor.reads())
        .put("at", sensor.at().isEmpty() ? null : sensor.at())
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
        .put("gate", Double.isFinite(sensor.gate()) ? sensor.gate() : null)
        .put("resolution", unlessZero(noise.resolution()))
        .put("constant", sensor.constant());
    writeChannel(model, sensor, out);
    Glitches glitches = noise.glitches();
    if (glitches != null) {
      out.table("sensor", sensor.name(), "glitches")
          .put("share", glitches.share())
          .put("size", glitches.size());
    }
  }

  private static void writeChannel(Model model, Channel channel, DocumentWriter out) {
    ChannelWiring.SourceChannel from = channel.wiring().from();
    Sampling sampling = channel.sampling();
    Expression valid = sampling.valid();
    if (valid != null && !model.variables().contains(ChannelReader.VALUE)) {
      valid = valid.substitute(Map.of(Sampling.SAMPLE, Expression.named(ChannelReader.VALUE)));
    }
    out.put("channel", channel.channel())
        .put("from", from == null ? null : from.source() + "." + from.channel())
        .put("convert", channel.convert() instanceof Expression.Variable ? null : channel.convert())
        .put("unit", unlessEmpty(channel.unit()))
        .put("every", sampling.every() == 1 ? null : sampling.every())
        .put("valid", valid)
        .put("missing", sampling.missing().isEmpty() ? null : sampling.missing())
        .put("stuck", Double.isFinite(sampling.stuck()) ? sampling.stuck() : null);
  }

  private static void writeFilter(FilterOptions filter, DocumentWriter out) {
    out.table("filter")
        .put("kind", filter.kind().word())
        .put("gate_patience", filter.gatePatience())
        .put("residuals", unlessZero(filter.residuals()))
        .put("modes", unlessZero(filter.modes()));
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

  private static @Nullable String unlessEmpty(String text) {
    return text.isEmpty() ? null : text;
  }
}
