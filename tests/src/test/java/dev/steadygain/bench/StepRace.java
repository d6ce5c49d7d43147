package dev.steadygain.bench;

import dev.steadygain.design.Designer;
import dev.steadygain.design.analysis.Resolutions;
import dev.steadygain.gains.Gains;
import dev.steadygain.gains.GainsFile;
import dev.steadygain.model.FilterKind;
import dev.steadygain.model.ModelFile;
import dev.steadygain.run.Device;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.Options;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.VerboseMode;

/**
 * Times steps on one model and one path, having checked that the estimates agree with ours. Each
 * figure is that of the fastest round, as other work on the machine can only slow a round down.
 */
final class StepRace {
  private static final double ROUNDING = 1e-9;

  /** The same filter, which may start or integrate in a slightly different way. */
  private static final double OTHER_METHOD = 1e-4;

  /** An extended Kalman filter is another filter, whose estimates are merely close. */
  private static final double OTHER_FILTER = 0.01;

  private final Bench bench;
  private final Gains gains;
  private final Path file;
  private final double[][] samples;
  private final double checksum;

  StepRace(Bench bench, String model, FilterKind kind) throws IOException {
    this(bench, model, kind, Contender.STEADYGAIN);
  }

  StepRace(Bench bench, String model, FilterKind kind, Contender ours) throws IOException {
    this.bench = bench;
    gains =
        new Designer(ModelFile.parse("model.toml", model).model(), Resolutions.IDEAL)
            .trial(kind)
            .gains();
    file = Files.writeString(bench.folder().resolve("step.gains"), GainsFile.format(gains));
    samples = StepBenchmark.samples(gains);
    checksum = ours.start(gains).checksum(samples);
  }

  /** Returns a step's nanoseconds in a JVM with its default options. */
  double nanos(Contender contender) throws RunnerException {
    return time(contender, List.of());
  }

  /** The same, under the options that the device's launcher gives its JVM. */
  double nanosOnDevice(Contender contender) throws Exception {
    ProcessBuilder launcher = Device.command(bench.folder(), Device.levelBench(), "--version");
    try (Device device = Device.start(Bench.with("-XX:+PrintVMOptions", launcher))) {
      String printed = device.output() + device.errors();
      return time(
          contender,
          printed
              .lines()
              .filter(
                  line ->
                      line.startsWith("VM option '")
                          && !line.matches(".*(PrintVMOptions|Archive).*"))
              .map(line -> "-XX:" + line.split("'", -1)[1])
              .toList());
    }
  }

  private double time(Contender contender, List<String> javaOptions) throws RunnerException {
    requireAgreement(
        contender.name(),
        contender.start(gains).checksum(samples),
        contender == Contender.EJML_PENDULUM_EKF ? OTHER_FILTER : ROUNDING);
    Options options =
        new OptionsBuilder()
            .include(StepBenchmark.class.getName())
            .param("file", file.toString())
            .param("contender", contender.name())
            .jvmArgs(javaOptions.toArray(String[]::new))
            .shouldFailOnError(true)
            .verbosity(VerboseMode.SILENT)
            .build();
    return new Runner(options).runSingle().getPrimaryResult().getStatistics().getMin();
  }

  /** Returns the nanoseconds of the bare recurrence in C. */
  double nanosInC(boolean inlined) throws Exception {
    LinearModel model = LinearModel.of(gains);
    return nanosInC(
        "recurrence.c",
        List.of(
            "-DSTATES=" + model.states(),
            "-DSENSORS=" + model.sensors(),
            inlined ? "-DINLINED" : "-UINLINED"),
        Stream.of(model.fused().toArray2(), model.k().toArray2(), samples),
        ROUNDING);
  }

  /** Returns the nanoseconds of a C program that has this very model written into it. */
  double nanosInC(String source) throws Exception {
    double[][] period = {{gains.model().period()}};
    return nanosInC(source, List.of(), Stream.of(period, samples), OTHER_METHOD);
  }

  /** The same for a model of fields, whose gain the program reads. */
  double nanosOfFieldsInC(String source) throws Exception {
    return nanosInC(source, List.of(), Stream.of(gains.field().gain(), samples), ROUNDING);
  }

  Gains gains() {
    return gains;
  }

  private double nanosInC(
      String source, List<String> macros, Stream<double[][]> matrices, double tolerance)
      throws Exception {
    Path program = bench.folder().resolve("peer");
    bench.resource("race.h");
    List<String> gcc = new ArrayList<>(List.of("gcc", "-O2", "-o", program.toString()));
    gcc.addAll(macros);
    gcc.addAll(List.of("-DTICKS=" + samples.length, bench.resource(source).toString(), "-lm"));
    Bench.outputOf(new ProcessBuilder(gcc));
    List<String> numbers =
        matrices
            .flatMap(Arrays::stream)
            .flatMapToDouble(Arrays::stream)
            .mapToObj(Double::toHexString)
            .toList();
    Path input = Files.write(bench.folder().resolve("numbers.txt"), numbers);
    String output =
        Bench.outputOf(new ProcessBuilder(program.toString()).redirectInput(input.toFile()));
    requireAgreement("C", Bench.figure(output, "checksum"), tolerance);
    return Bench.figure(output, "nanos");
  }

  private void requireAgreement(String peer, double theirs, double share) {
    if (!(Math.abs(theirs - checksum) <= share * checksum)) {
      throw new IllegalStateException(peer + " sums to " + theirs + ", and we to " + checksum);
    }
  }
}
