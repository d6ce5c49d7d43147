package dev.steadygain.cli.device;

import static org.assertj.core.api.Assertions.assertThat;

import dev.steadygain.cli.command.Launcher;
import dev.steadygain.gains.GainsFile;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import picocli.CommandLine;

/** The commands as far as they need no bus. In arguments, "@" stands for the scratch folder. */
class DeviceCommandTest {
  private static final String NUMBER = "[0-9.e-]+";
  private static final String LATENESS = "\\{'p50':#,'p99':#,'max':#}";

  private final StringWriter out = new StringWriter();
  private final StringWriter err = new StringWriter();
  @TempDir Path folder;

  @BeforeEach
  void writeGains() throws IOException {
    Files.writeString(folder.resolve("walk.gains"), GainsFile.format(Walks.one(1000, "")));
  }

  private int execute(String arguments) {
    return Launcher.execute(
        DeviceMain.commandLine().setOut(new PrintWriter(out)).setErr(new PrintWriter(err, true)),
        Stream.of(arguments.split(" ", -1))
            .map(word -> word.replace("@", folder + "/"))
            .toArray(String[]::new));
  }

  private static String jsonPattern(String shape) {
    return shape.replace('\'', '"').replace("#", NUMBER) + "\\R";
  }

  @Test
  void runWritesItsRowsAndASummary() throws IOException {
    assertThat(
            execute(
                "run @walk.gains --adc sim --duration 0.05 -o @run.csv --every 10"
                    + " --jsonl @run.jsonl --jsonl-every 25"))
        .isZero();

    assertThat(Files.readAllLines(folder.resolve("run.csv")))
        .map(line -> line.split(",", -1)[0])
        .containsExactly("time", "0", "0.01", "0.02", "0.03", "0.04");
    assertThat(Files.readAllLines(folder.resolve("run.jsonl")))
        .map(line -> line.split(",", -1)[0])
        .containsExactly("{\"time\":0", "{\"time\":0.025");
    assertThat(err.toString()).contains("ticks     50 in 0.05 s", "dropped   0 rows", "lateness");
    assertThat(out.toString()).isEmpty();
  }

  @Test
  void aResumedRunSaysSoInItsFirstRowAndItsTimeRunsOn() throws IOException {
    String run =
        "run @walk.gains --adc sim --duration 0.02 -o @run.csv --every 7 --state @walk.state"
            + " --wall-clock --max-size 1K --max-size 1M";
    Instant start = Instant.now().minusMillis(1);
    assertThat(execute(run)).isZero();
    assertThat(execute(run)).isZero();

    List<String[]> rows =
        Files.readAllLines(folder.resolve("run.csv")).stream().map(l -> l.split(",", -1)).toList();
    assertThat(rows.get(0)).endsWith("level_sd", "wall_clock", "status");
    assertThat(rows)
        .map(row -> row[5].startsWith("resumed"))
        .containsExactly(false, false, false, false, true, false, false);
    assertThat(Double.parseDouble(rows.get(4)[0])).isGreaterThanOrEqualTo(0.02);
    assertThat(Instant.parse(rows.get(1)[4])).isBetween(start, Instant.parse(rows.get(4)[4]));
    assertThat(err.toString())
        .contains("takes one row in 7. Its 6 files keep at least 4 minutes")
        .doesNotContain("warning", "resumed");
    assertThat(err.toString().lines().filter("dropped   0 rows"::equals)).hasSize(2);
  }

  @Test
  void keepForThinsTheRowsUnlessEveryIsGiven() throws IOException {
    String run = "run @walk.gains --adc sim --duration 0.1 --max-size 1M --keep-for 40min -o ";
    assertThat(execute(run + "@thin.csv")).isZero();
    assertThat(execute(run + "@all.csv --every 1")).isZero();

    assertThat(Files.readAllLines(folder.resolve("thin.csv"))).hasSize(1 + 100 / 50);
    assertThat(Files.readAllLines(folder.resolve("all.csv"))).hasSize(1 + 100);
  }

  @Test
  void theJsonSummaryHasItsKeys() {
    assertThat(execute("run @walk.gains --adc sim --duration 0.02 -o @run.csv --json")).isZero();

    assertThat(out.toString())
        .matches(
            jsonPattern(
                "\\{'ticks':20,'missed':#,'dropped':0,'lateness_us':"
                    + LATENESS
                    + ",'faults':\\{'probe':\\{[^{}]*}},'kappa':\\{}}"));
    assertThat(err.toString()).isEmpty();
  }

  @Test
  void benchNeedsNoArguments() {
    assertThat(execute("bench --duration 0.04 --json")).isZero();

    assertThat(out.toString())
        .matches(
            jsonPattern(
                "\\{'filter':'sskf','step_ns':#,'tick_ns':#,'rate':1000,'ticks':40,'missed':#,"
                    + "'lateness_us':"
                    + LATENESS
                    + ",'highest_rate':(#|null),'converter_limit':null,'faults':.*}"));
  }

  @Test
  void benchStepsDownToTheFirstRateThatIsKeptUp() {
    List<Double> tried = new ArrayList<>();

    assertThat(BoardBench.highestRate(56_250, rate -> tried.add(rate) && rate < 20_000))
        .isEqualTo(18_000);
    assertThat(tried).containsExactly(56_000.0, 39_000.0, 27_000.0, 18_000.0);
    assertThat(BoardBench.highestRate(56_250, rate -> false)).isNaN();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          run @none.gains                                      | does not exist
          run @walk.gains -o @x                                | --adc sim
          run @walk.gains --adc sim --json                     | give -o FILE
          run @walk.gains --adc sim --duration 0               | seconds above 0
          run @walk.gains --adc sim --duration 2d              | seconds above 0
          run @walk.gains --adc sim --duration NaN             | seconds above 0
          run @walk.gains --seed 3                             | needs --adc sim
          run @walk.gains --adc sim --every 0                  | 1 or more
          run @walk.gains --adc sim --max-size 1M              | needs -o FILE
          run @walk.gains --adc sim -o @x --max-size 12        | at least 1K
          run @walk.gains --adc sim -o @x --keep 2             | needs --max-size
          run @walk.gains --adc sim -o @x --keep-for 7d        | needs --max-size
          run @walk.gains --adc sim -o @x --keep-for 7         | such as 12h or 7d
          run @walk.gains --adc sim -o @x --state @x           | a file of its own
          run @walk.gains --adc sim -o @x --state @walk.gains  | would overwrite
          run @walk.gains --adc sim -o @x --state @no/x        | Cannot write to
          run @walk.gains -o @x --state @y                     | --adc sim
          run @walk.gains --adc sim -o @x --priority 100       | from 1 to 99
          run @walk.gains --adc sim -o @x --cpu -1             | CPU -1 is not available
          run @walk.gains --adc sim -o @walk.gains             | would overwrite
          run @walk.gains --adc sim -o @x --jsonl @x           | a file of its own
          run @walk.gains --adc sim -o @no/x                   | Cannot write to
          bench --adc real                                     | needs a gains file
          bench --priority 0                                   | from 1 to 99
          probe --channel 1                                    | --chip mcp3008
          probe --chip mcp3009                                 | "mcp3008"
          probe --chip mcp3004 --channel 4                     | has no channel 4
          probe --chip mcp3008 --address 0x48                  | does not apply to mcp3008
          probe --chip ads1115 --address 0x50                  | from 0x48 to 0x4B
          probe @walk.gains                                    | names no ADC
          probe @walk.gains --vref 5                           | names its own ADC
          """)
  void badUsageIsRefusedWithItsCureAndChangesNoFile(String arguments, String cure) {
    assertThat(execute(arguments)).isEqualTo(Launcher.BAD_INPUT);

    assertThat(err.toString()).startsWith("error: ").contains(cure).doesNotContain("Exception");
    assertThat(folder.toFile().list()).containsExactly("walk.gains");
  }

  @Test
  void everyCommandHasExamplesThatParse() {
    CommandLine device = DeviceMain.commandLine().setCaseInsensitiveEnumValuesAllowed(true);
    for (String name : List.of("run", "probe", "bench")) {
      String[] examples =
          device.getSubcommands().get(name).getCommandSpec().usageMessage().footer();
      assertThat(examples).isNotEmpty();
      for (String example : examples) {
        String[] words = example.strip().replace("steadygain-device ", "").split(" ", -1);
        assertThat(device.parseArgs(words).subcommand().commandSpec().name()).isEqualTo(name);
      }
    }
  }
}
