package dev.steadygain.run;

import static org.assertj.core.api.Assertions.assertThat;

import dev.steadygain.cli.HostMain;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class DemoTest {
  /** 1000 runs of 2 s hold over 10,000 independent errors, so their RMS is known to 0.7%. */
  private static final double SAMPLING = 4 * 0.007;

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
