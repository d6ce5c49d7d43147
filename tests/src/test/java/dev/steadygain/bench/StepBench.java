package dev.steadygain.bench;

import static dev.steadygain.bench.Contender.STEADYGAIN;

import dev.steadygain.model.FilterKind;
import java.io.PrintStream;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;

/** The filter's step, with its guards, beside other ways to get the same estimates. */
final class StepBench {
  private static final String ONE_STATE =
      """
      rate = 100
      state.level = {noise = 1}
      sensor.probe = {reads = "level", noise_sd = 0.5}
      """;
  private static final String TWO_STATES =
      """
      rate = 100
      state.position = {drift = "speed"}
      state.speed = {noise = 1}
      sensor.probe = {reads = "position", noise_sd = 0.05}
      """;

  private static final String TWO_AXES =
      """
      rate = 100
      state.x = {drift = "x_speed"}
      state.x_speed = {noise = 1}
      state.y = {drift = "y_speed"}
      state.y_speed = {noise = 2}
      sensor.x_probe = {reads = "x", noise_sd = 0.05}
      sensor.y_probe = {reads = "y", noise_sd = 0.05}
      """;

  /** Two masses on springs, so that every state moves every other and nothing can be split off. */
  private static final String TWO_MASSES =
      """
      rate = 100
      state.left = {drift = "left_speed"}
      state.left_speed = {drift = "-8*left + 4*right - 0.2*left_speed", noise = 1}
      state.right = {drift = "right_speed"}
      state.right_speed = {drift = "4*left - 6*right - 0.3*right_speed", noise = 1}
      sensor.left_probe = {reads = "left", noise_sd = 0.05}
      sensor.right_probe = {reads = "right", noise_sd = 0.05}
      """;

  private static final String CUBIC_SENSOR =
      """
      rate = 800
      state.x = {drift = "-x", noise = 1, initial = 0, initial_sd = 0.3}
      sensor.z = {reads = "x + x^3/3", noise_density = 0.05}
      """;
  private static final List<Map.Entry<String, String>> LINEAR_MODELS =
      List.of(
          Map.entry("1 state", ONE_STATE),
          Map.entry("2 states", TWO_STATES),
          Map.entry("4 states, 2 sensors: two axes", TWO_AXES),
          Map.entry("4 states, 2 sensors: all coupled", TWO_MASSES));

  private static final String DEVICE = "the same, with the device's options";
  private static final String BY_HAND = "Java by hand";

  private StepBench() {}

  static void ekf(PrintStream out) {
    Bench.run(out, bench -> job(bench, "tilt", FilterKind.EKF, "dense C", "0.7"));
  }

  static void imm(PrintStream out) {
    Bench.run(out, bench -> job(bench, "scale", FilterKind.IMM, "C by hand", "1.5"));
  }

  private static void job(Bench bench, String name, FilterKind kind, String peer, String most)
      throws Exception {
    Contender ours = Contender.STEADYGAIN_AFRESH;
    StepRace race = new StepRace(bench, Files.readString(Bench.example(name)), kind, ours);
    String what = name + ", `" + kind.word() + "`, ns";
    double inC = race.nanosInC(name + ".c");
    bench.row(what, race.nanos(ours), peer, inC, "");
    bench.row(DEVICE, race.nanosOnDevice(ours), peer, inC, "ratio ≤ " + most);
  }

  static void linear(PrintStream out) {
    againstC(out, STEADYGAIN, false, "C, a call a sample");
  }

  static void arrays(PrintStream out) {
    againstC(out, Contender.STEADYGAIN_ARRAYS, true, "C, inlined over an array");
  }

  private static void againstC(PrintStream out, Contender ours, boolean inlined, String peer) {
    Bench.run(
        out,
        bench -> {
          for (Map.Entry<String, String> model : LINEAR_MODELS) {
            StepRace race = new StepRace(bench, model.getValue(), FilterKind.SSKF);
            double inC = race.nanosInC(inlined);
            bench.row(model.getKey() + ", ns", race.nanos(ours), peer, inC, "ratio ≤ 1.5");
            bench.row(DEVICE, race.nanosOnDevice(ours), peer, inC, "ratio ≤ 1.5");
          }
        });
  }

  static void libraries(PrintStream out) {
    Bench.run(
        out,
        bench -> {
          for (Map.Entry<String, String> model : LINEAR_MODELS) {
            StepRace race = new StepRace(bench, model.getValue(), FilterKind.SSKF);
            String what = model.getKey() + ", ns";
            double ours = race.nanos(STEADYGAIN);
            bench.row(
                what, ours, "Commons Math", race.nanos(Contender.COMMONS_MATH), "ratio ≤ 0.01");
            bench.row(what, ours, "EJML", race.nanos(Contender.EJML), "ratio ≤ 0.125");
          }
        });
  }

  static void channels(PrintStream out) {
    Bench.run(
        out,
        bench -> {
          StepRace single = channels(bench, 1);
          double one = single.nanos(STEADYGAIN);
          double oneOnDevice = single.nanosOnDevice(STEADYGAIN);
          for (int count : new int[] {4, 8, 16}) {
            StepRace race = channels(bench, count);
            String peer = count + " times one channel";
            bench.row(
                count + " channels, ns", race.nanos(STEADYGAIN), peer, count * one, "ratio ≤ 1");
            bench.row(
                DEVICE, race.nanosOnDevice(STEADYGAIN), peer, count * oneOnDevice, "ratio ≤ 1");
          }
        });
  }

  private static StepRace channels(Bench bench, int count) throws Exception {
    StringBuilder model = new StringBuilder("rate = 100\n");
    for (int i = 1; i <= count; i++) {
      model.append("state.level%d = {noise = %d}\n".formatted(i, i));
      model.append("sensor.probe%d = {reads = \"level%d\", noise_sd = 0.5}\n".formatted(i, i));
    }
    return new StepRace(bench, model.toString(), FilterKind.SSKF);
  }

  static void nonlinear(PrintStream out) {
    Bench.run(
        out,
        bench -> {
          StepRace pendulum = example(bench, "pendulum", FilterKind.KRENER);
          String krener = "pendulum, `krener`";
          beside(bench, krener, pendulum, BY_HAND, Contender.JAVA_PENDULUM, "1.5");
          beside(bench, krener, pendulum, "an EJML EKF", Contender.EJML_PENDULUM_EKF, "0.333");
          StepRace lowNoise = example(bench, "low-noise", FilterKind.CGBOF);
          beside(bench, "low-noise, `cgbof`", lowNoise, BY_HAND, Contender.JAVA_LOW_NOISE, "1.5");
          beside(
              bench,
              "weakly-nonlinear, `cgbof`",
              example(bench, "weakly-nonlinear", FilterKind.CGBOF),
              BY_HAND,
              Contender.JAVA_WEAKLY_NONLINEAR,
              "1.5");
          beside(
              bench,
              "a cubic sensor, `second-order`",
              new StepRace(bench, CUBIC_SENSOR, FilterKind.SECOND_ORDER),
              BY_HAND,
              Contender.JAVA_CUBIC_SENSOR,
              "1.5");
        });
  }

  private static StepRace example(Bench bench, String name, FilterKind kind) throws Exception {
    return new StepRace(bench, Files.readString(Bench.example(name)), kind);
  }

  private static void beside(
      Bench bench, String what, StepRace race, String peerName, Contender peer, String most)
      throws Exception {
    String target = "ratio ≤ " + most;
    bench.row(what + ", ns", race.nanos(STEADYGAIN), peerName, race.nanos(peer), target);
    bench.row(DEVICE, race.nanosOnDevice(STEADYGAIN), peerName, race.nanosOnDevice(peer), target);
  }
}
