package dev.steadygain.bench;

import java.io.PrintStream;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** Runs the named benchmarks, or all of them, and prints a Markdown table for each. */
public final class Benchmarks {
  private Benchmarks() {}

  public static void main(String[] arguments) {
    Map<String, Consumer<PrintStream>> known = new LinkedHashMap<>();
    known.put("ekf", StepBench::ekf);
    known.put("imm", StepBench::imm);
    known.put("linear", StepBench::linear);
    known.put("arrays", StepBench::arrays);
    known.put("libraries", StepBench::libraries);
    known.put("channels", StepBench::channels);
    known.put("nonlinear", StepBench::nonlinear);
    known.put("fields", FieldBench::run);
    known.put("loop", LoopBench::run);
    known.put("launch", LaunchBench::device);
    known.put("memory", FootprintBench::memory);
    known.put("footprint", FootprintBench::run);
    known.put("design", LaunchBench::design);
    known.put("replay", ReplayBench::run);
    known.put("simulate", SimulateBench::run);
    List<String> names = arguments.length == 0 ? List.copyOf(known.keySet()) : List.of(arguments);
    if (!known.keySet().containsAll(names)) {
      System.err.println("error: The benchmarks are " + String.join(", ", known.keySet()) + ".");
      System.exit(2);
    }
    System.out.printf(
        "Java %s, %s, %d cores%n",
        Runtime.version(),
        System.getProperty("os.arch"),
        Runtime.getRuntime().availableProcessors());
    for (String name : names) {
      System.out.printf("%n## %s%n%n", name);
      known.get(name).accept(System.out);
    }
  }
}
