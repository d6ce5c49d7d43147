package dev.steadygain.run;

import static org.assertj.core.api.Assertions.assertThat;

import dev.steadygain.cli.HostMain;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DemoTest {
  /** 1000 runs of 2 s hold over 10,000 independent errors, so their RMS is known to 0.7%. */
  private static final double SAMPLING = 4 * 0.007;

  private static String demo(String example) {
    StringWriter out = new StringWriter();
    assertThat(HostMain.commandLine().setOut(new PrintWriter(out)).execute("demo", example))
        .isZero();
    return out.toString();
  }

  @Test
  void aSlowExampleIsSpedUpAndWhatIsUnprovenIsMarked() {
    String printed = demo("vehicle");
    assertThat(printed)
        .startsWith("Where a car")
        .contains("ekf", "sped up", "simulated, not proven")
        .doesNotContain("proven at worst");
    String[] east =
        printed
            .lines()
            .filter(line -> line.contains("east (m)"))
            .findFirst()
            .orElseThrow()
            .strip()
            .split(" +", -1);
    assertThat(Double.parseDouble(east[3]))
        .as("filtered, against the last fix")
        .isLessThan(Double.parseDouble(east[2]) / 3);
  }

  @Test
  void aFieldsOutputsStandBesideTheirBounds() {
    assertThat(demo("plate"))
        .contains("proven at worst")
        .containsPattern("centre \\(°C\\) +0\\.\\d+ +0\\.294 ");
  }

  @Tag("slow")
  @ParameterizedTest
  @ValueSource(strings = {"tilt", "battery", "scale", "hum", "lag", "clamp"})
  void everyJobRunsWithNoRecording(String example) {
    assertThat(demo(example))
        .contains("filtered, this run", "init " + example)
        .doesNotContain("NaN", "none");
  }

  @Test
  void theDemoShowsAFilteredErrorBetweenItsBoundsAndTheNextCommand() {
    StringWriter out = new StringWriter();
    assertThat(HostMain.commandLine().setOut(new PrintWriter(out)).execute("demo")).isZero();
    assertThat(out.toString()).contains("krener", "800 ticks", "steadygain init");
    double[] angle =
        out.toString()
            .lines()
            .filter(line -> line.strip().startsWith("angle"))
            .flatMap(line -> Stream.of(line.strip().split(" +", -1)).skip(2))
            .mapToDouble(Double::parseDouble)
            .toArray();
    assertThat(angle[1]).as("filtered, against raw").isLessThan(angle[0]);
    assertThat(angle[2]).isBetween(angle[4] * (1 - SAMPLING), angle[3] * (1 + SAMPLING));
  }
}
