package dev.steadygain.bench;

import dev.steadygain.design.Designer;
import dev.steadygain.design.analysis.Resolutions;
import dev.steadygain.gains.Gains;
import dev.steadygain.model.FilterKind;
import dev.steadygain.model.Model;
import dev.steadygain.model.ModelFile;
import java.io.PrintStream;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;

/** The whole {@code simulate} command on the low-noise example, start-up and design included. */
final class SimulateBench {
  private static final int SECONDS = 4;
  private static final int PATHS = 200_000;

  /** NumPy is at its fastest with arrays that are long, yet stay in the cache. */
  private static final int NUMPY_PATHS = 10_000;

  private static final int RUNS = 3;

  private SimulateBench() {}

  /** The fastest of some runs, and what it printed. */
  private record Timing(double seconds, String output) {}

  static void run(PrintStream out) {
    Bench.run(
        out,
        bench -> {
          Model model =
              ModelFile.parse("low-noise.toml", Files.readString(Bench.example("low-noise")))
                  .model();
          long ticks = Math.round(SECONDS * model.rate());
          Timing one = simulate("0");
          Timing two = simulate("0,1");
          if (!one.output().equals(two.output())) {
            throw new IllegalStateException("One core and two give different results");
          }
          double millions = (double) PATHS * ticks / 1e6;
          String what = "million path-steps a second on two cores";
          double ours = millions / two.seconds();
          bench.row(what, ours, "one core", millions / one.seconds(), "ratio ≥ 1.7");
          Timing numpy = numpy(bench, model, ticks);
          requireAgreement(two.output(), numpy.output());
          double theirs = (double) NUMPY_PATHS * ticks / 1e6 / numpy.seconds();
          bench.row(what, ours, "NumPy, its loop alone", theirs, "ratio ≥ 3");
        });
  }

  private static Timing simulate(String cores) throws Exception {
    ProcessBuilder command = Bench.host("simulate", Bench.example("low-noise").toString());
    List<String> words = command.command();
    words.addAll(0, List.of("taskset", "--cpu-list", cores));
    words.addAll(List.of("--filter=cgbof", "--paths=" + PATHS, "--duration=" + SECONDS, "--json"));
    double least = Double.POSITIVE_INFINITY;
    String output = "";
    for (int run = 0; run < RUNS; run++) {
      long start = System.nanoTime();
      output = Bench.outputOf(command);
      least = Math.min(least, (double) (System.nanoTime() - start) / 1e9);
    }
    return new Timing(least, output);
  }

  private static Timing numpy(Bench bench, Model model, long ticks) throws Exception {
    Gains gains = new Designer(model, Resolutions.IDEAL).trial(FilterKind.CGBOF).gains();
    List<String> words = new ArrayList<>(List.of("python3"));
    words.add(bench.resource("simulate.py").toString());
    words.addAll(List.of("" + NUMPY_PATHS, "" + ticks, "" + model.period()));
    words.add("" + gains.blocks().get(0).steadyRow().gain()[0]);
    words.add("" + model.states().get(0).startSd());
    words.add("" + Math.sqrt(gains.blocks().get(0).errors().processNoise()[0]));
    words.add("" + Math.sqrt(gains.blocks().get(0).errors().sensorVariance()[0]));
    double least = Double.POSITIVE_INFINITY;
    String output = "";
    for (int run = 0; run < RUNS; run++) {
      output = Bench.outputOf(new ProcessBuilder(words));
      least = Math.min(least, Bench.figure(output, "seconds"));
    }
    return new Timing(least, output);
  }

  /** The two draw different paths, so their errors agree to within the scatter. */
  private static void requireAgreement(String ours, String peer) {
    double gap = Bench.figure(ours, "mse") - Bench.figure(peer, "mse");
    double scatter = Math.hypot(Bench.figure(ours, "mse_se"), Bench.figure(peer, "mse_se"));
    if (!(Math.abs(gap) <= 4 * scatter)) {
      throw new IllegalStateException("simulate printed " + ours + " and NumPy " + peer);
    }
  }
}
