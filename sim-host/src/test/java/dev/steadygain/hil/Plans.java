package dev.steadygain.hil;

import dev.steadygain.gains.Gains;
import dev.steadygain.model.ModelFile;
import dev.steadygain.wiring.WiredDesigner;
import java.util.List;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** Models and plans for the tests. */
final class Plans {
  static final String LEVEL =
      """
      rate = 100
      state.level = {drift = "1.65 - level", noise = 0.1, initial = 1.65, initial_sd = 0.05}
      sensor.probe = {reads = "level", channel = 0, noise_sd = 0.02}
      adc = {chip = "mcp3208"}
      dac = {chip = "mcp4922"}
      """;

  @Command
  private static final class Options {
    @Mixin final PlanOptions plan = new PlanOptions();
  }

  private Plans() {}

  static Gains gains(String model) {
    return WiredDesigner.of(ModelFile.parse("model.toml", model).model()).design().gains();
  }

  /** Returns the plan that these options of {@code hil} give. */
  static HilPlan of(Gains gains, String options) {
    Options parsed = new Options();
    new CommandLine(parsed)
        .setCaseInsensitiveEnumValuesAllowed(true)
        .parseArgs(options.split(" ", -1));
    return parsed.plan.plan(gains, note -> {});
  }

  static Check check(HilVerdict verdict, String name) {
    return verdict.checks().stream()
        .filter(check -> check.name().equals(name))
        .findFirst()
        .orElseThrow(() -> new AssertionError(verdict.checks()));
  }

  static List<String> failures(HilVerdict verdict) {
    return verdict.checks().stream().filter(Check::failed).map(Check::name).toList();
  }
}
