package dev.steadygain.hil;

import dev.steadygain.error.InputException;
import dev.steadygain.log.LogOptions;
import dev.steadygain.log.LogReader;
import dev.steadygain.log.LogRequest;
import dev.steadygain.model.Channel;
import dev.steadygain.model.Model;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.stream.DoubleStream;

/** A log, read whole beforehand so that a bad row or a slow pipe cannot spoil a run. */
final class RecordedLog implements Stimulus {
  private static final long MAX_NUMBERS = 10_000_000;

  private final String name;
  private final double[] values;
  private final double[] noNoise;
  private final double[] noTruth;
  private int next;

  private RecordedLog(String name, Model model, double[] values) {
    this.name = name;
    this.values = values;
    noNoise = new double[model.channels().size()];
    noTruth = new double[model.quantities().size()];
    Arrays.fill(noTruth, Double.NaN);
  }

  /** Reads at most so many ticks, and tells the listener what it made of the log. */
  static RecordedLog read(
      Path file, LogOptions options, Model model, long mostTicks, Consumer<String> notes) {
    List<String> names = model.channels().stream().map(Channel::name).toList();
    String name = file.toString().equals("-") ? "standard input" : file.toString();
    DoubleStream.Builder values = DoubleStream.builder();
    try (LogReader log =
        LogReader.open(
            file,
            new LogRequest(names, OptionalDouble.of(model.rate()), options)
                .onGridOnly("a bench test plays whole ticks"))) {
      notes.accept(log.understood());
      long tick = 0;
      while (tick < mostTicks && log.next()) {
        long end = Math.min(log.tick() + 1, mostTicks);
        if (end > MAX_NUMBERS / names.size()) {
          throw new InputException(
              name
                  + " spans more than the "
                  + VerdictText.count(MAX_NUMBERS, "sample")
                  + " that a bench test takes. Play its start with --duration.");
        }
        for (; tick < end; tick++) {
          for (double value : log.values()) {
            values.add(tick == log.tick() ? value : Double.NaN);
          }
        }
      }
      notes.accept(log.summary());
    }
    return new RecordedLog(name, model, values.build().toArray());
  }

  @Override
  public long ticks() {
    return values.length / noNoise.length;
  }

  @Override
  public Moment next() {
    next += noNoise.length;
    return new Moment(Arrays.copyOfRange(values, next - noNoise.length, next), noNoise, noTruth);
  }

  @Override
  public String description() {
    return name;
  }
}
