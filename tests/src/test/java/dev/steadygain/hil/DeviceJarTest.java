package dev.steadygain.hil;

import static org.assertj.core.api.Assertions.assertThat;

import dev.steadygain.design.Designer;
import dev.steadygain.emulator.Emulator;
import dev.steadygain.emulator.Machine;
import dev.steadygain.gains.BlockAlgorithm;
import dev.steadygain.gains.BlockGains;
import dev.steadygain.gains.Gains;
import dev.steadygain.hil.protocol.HilMode;
import dev.steadygain.model.FilterKind;
import dev.steadygain.model.ModelFile;
import dev.steadygain.run.Device;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;

/**
 * The device's jar on this machine's JVM and on ARM's. Those start slowly under qemu, so each takes
 * all its runs over one link, and the machines work side by side.
 */
class DeviceJarTest {
  private static final Map<Machine, String> ARCHITECTURES =
      Map.of(
          Machine.HOST,
          System.getProperty("os.arch"),
          Machine.ARM64,
          "aarch64",
          Machine.ARMHF,
          "arm");
  private static final double PATIENCE_SECONDS = 180;
  private static final long TICKS = 2000;
  private static final String ANALOG = "the analog loop";

  private static final Map<String, Gains> CATALOGUE = Catalogue.design();
  private static final Gains LOOPED =
      Designer.design(
              ModelFile.parse(
                      "model.toml",
                      Device.level(50)
                              .replace("noise = 1", "noise = 0.1, initial = 2, initial_sd = 0.1")
                          + "dac = {chip = 'mcp4922', vref = 5}")
                  .model())
          .gains();

  /** One run is clean and one has faults, so that both of a filter's paths run. */
  private static List<HilPlan> plans(Gains gains) {
    return Stream.of(FaultInjection.NONE, new FaultInjection(5, 1, 0.2))
        .map(
            faults ->
                new HilPlan(
                    gains,
                    HilMode.LOCKSTEP,
                    new SimulatedPath(gains, 1, TICKS),
                    faults,
                    1,
                    0,
                    0,
                    0))
        .toList();
  }

  private static Map<String, List<HilVerdict>> runAll(Machine machine) throws Exception {
    String[] arguments = {
      "-XX:+UseSerialGC",
      "-XX:TieredStopAtLevel=1",
      "-XX:-UsePerfData",
      "-jar",
      Device.JAR.toString(),
      "link",
      "--timeout",
      "180"
    };
    Map<String, List<HilVerdict>> verdicts = new LinkedHashMap<>();
    List<String> command =
        machine == Machine.HOST ? machine.java(arguments) : wired().command(machine, arguments);
    try (Connection link = new Connection(ChildProcess.start(command), PATIENCE_SECONDS)) {
      for (Map.Entry<String, Gains> entry : CATALOGUE.entrySet()) {
        List<HilVerdict> runs = new ArrayList<>();
        for (HilPlan plan : plans(entry.getValue())) {
          runs.add(run(plan, link));
        }
        verdicts.put(entry.getKey(), runs);
      }
      if (machine != Machine.HOST) {
        // An emulated processor keeps no deadlines, so ticks may be missed.
        HilPlan analog =
            new HilPlan(
                LOOPED,
                HilMode.ANALOG,
                new SimulatedPath(LOOPED, 1, 100),
                FaultInjection.NONE,
                1,
                2,
                100,
                0);
        verdicts.put(ANALOG, List.of(run(analog, link)));
      }
    }
    return verdicts;
  }

  private static Emulator wired() {
    return Device.levelBench().noise(0, 1).dac("mcp4922").set("EMU_DAC_VREF", 5).wire(0, 0);
  }

  private static HilVerdict run(HilPlan plan, Connection link) throws InterruptedException {
    HilVerdict verdict = HilRun.run(plan, link);
    assertThat(verdict.error()).as(plan.description()).isNull();
    return verdict;
  }

  @TestFactory
  Stream<DynamicTest> everyBitAgreesWithTheHost() {
    ExecutorService threads = Executors.newCachedThreadPool();
    List<DynamicTest> tests = new ArrayList<>();
    for (Machine machine : Machine.values()) {
      Future<Map<String, List<HilVerdict>>> verdicts = threads.submit(() -> runAll(machine));
      Stream.concat(
              CATALOGUE.keySet().stream(),
              machine == Machine.HOST ? Stream.of() : Stream.of(ANALOG))
          .map(
              name ->
                  DynamicTest.dynamicTest(
                      name + " on " + machine, () -> assertAgreed(machine, name, verdicts)))
          .forEach(tests::add);
    }
    threads.shutdown();
    return tests.stream();
  }

  private static void assertAgreed(
      Machine machine, String name, Future<Map<String, List<HilVerdict>>> verdicts)
      throws Throwable {
    try {
      assertThat(verdicts.get().get(name))
          .isNotEmpty()
          .allSatisfy(
              verdict -> {
                assertThat(verdict.device()).contains(" on " + ARCHITECTURES.get(machine) + ",");
                assertThat(verdict.evidence().agreement.compared())
                    .isEqualTo(verdict.plan().ticks());
                assertThat(verdict.evidence().agreement.first()).isEmpty();
                assertThat(verdict.passed()).as(verdict.text()).isTrue();
              });
    } catch (ExecutionException e) {
      // A missing tool skips the test, which JUnit sees only in the exception itself.
      throw Objects.requireNonNullElse(e.getCause(), e);
    }
  }

  @Test
  void theCatalogueHasEveryKindAndVariation() {
    List<BlockGains> blocks =
        CATALOGUE.values().stream().flatMap(gains -> gains.blocks().stream()).toList();

    assertThat(
            CATALOGUE.values().stream()
                .flatMap(gains -> Stream.of(gains.filterName().split("\\+", -1)))
                .map(FilterKind::parse))
        .containsAll(
            Arrays.stream(FilterKind.values())
                .filter(kind -> kind != FilterKind.AUTO && !kind.isReference())
                .toList());
    assertThat(blocks.stream().<Class<?>>map(block -> block.algorithm().getClass()))
        .contains(BlockAlgorithm.class.getPermittedSubclasses());
  }
}
