package dev.steadygain.bench;

import dev.steadygain.model.FilterKind;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;

/** The plate's design and tick, and how both grow with the grid. */
final class FieldBench {
  private static final Contender OURS = Contender.STEADYGAIN_FIELD;
  private static final String IN_C = "the same loop in C";
  private static final String FIVE_MODES = "\n[filter]\nmodes = 5\n";

  private FieldBench() {}

  static void run(PrintStream out) {
    Bench.run(
        out,
        bench -> {
          String plate = Files.readString(Bench.example("plate"));
          LaunchBench.design(bench, Bench.example("plate"), 100);
          double tick = againstC(bench, "the plate's tick", plate);
          againstC(
              bench,
              "with a heater that changes at each tick",
              plate.replace("min(t/60, 1)", "sin(t/9)^2"));
          // The same spacing, and so the same sub-steps.
          String larger =
              plate.replace("[21, 21]", "[63, 70]").replace("[0.2, 0.2]", "[0.62, 0.69]");
          StepRace race = new StepRace(bench, larger + FIVE_MODES, FilterKind.REDUCED, OURS);
          if (race.gains().field().stepping().substeps() != 9) {
            throw new IllegalStateException("The larger plate has other sub-steps");
          }
          bench.row(
              "ten times the nodes, ns",
              race.nanos(OURS),
              "the plate's tick",
              tick,
              "ratio about 10");
          largeDesign(bench, plate.replace("[21, 21]", "[101, 101]") + FIVE_MODES);
        });
  }

  private static double againstC(Bench bench, String what, String model) throws Exception {
    StepRace race = new StepRace(bench, model, FilterKind.SSKF, OURS);
    double inC = race.nanosOfFieldsInC("plate.c");
    double ours = race.nanos(OURS);
    bench.row(what + ", ns", ours, IN_C, inC, "ratio ≤ 2");
    bench.row(
        "the same, with the device's options", race.nanosOnDevice(OURS), IN_C, inC, "ratio ≤ 2");
    return ours;
  }

  private static void largeDesign(Bench bench, String model) throws Exception {
    Path file = Files.writeString(bench.folder().resolve("large.toml"), model);
    ProcessBuilder command = Bench.host("design", file.toString()).redirectErrorStream(true);
    Path certificate = bench.folder().resolve("large.txt");
    long start = System.nanoTime();
    Process design = command.redirectOutput(certificate.toFile()).start();
    double kilobytes = 0;
    while (!design.waitFor(10, TimeUnit.MILLISECONDS)) {
      kilobytes = Math.max(kilobytes, peakKilobytes(design));
    }
    if (!Files.readString(certificate).contains("Not certified")) {
      throw new IllegalStateException(Files.readString(certificate));
    }
    bench.row(
        "`design` of 101 × 101 with `modes = 5`, s",
        (double) (System.nanoTime() - start) / 1e9,
        "",
        Double.NaN,
        "");
    bench.row("its peak resident memory, MB", kilobytes * 1024 / 1e6, "", Double.NaN, "under 1000");
  }

  private static double peakKilobytes(Process process) {
    try {
      return Bench.figure(Files.readString(Path.of("/proc/" + process.pid() + "/status")), "VmHWM");
    } catch (IOException | IllegalStateException ended) {
      return 0;
    }
  }
}
