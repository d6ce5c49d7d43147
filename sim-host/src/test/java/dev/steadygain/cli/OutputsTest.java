package dev.steadygain.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.steadygain.cli.command.Launcher;
import dev.steadygain.cli.command.StandardOutput;
import dev.steadygain.filter.Filter;
import dev.steadygain.replay.Invocation;
import dev.steadygain.theory.Experiment;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Every command treats its outputs alike. Capitals in a command line stand for files. */
class OutputsTest {
  @TempDir Path folder;
  private Map<String, Path> files;

  @BeforeEach
  void makeOneFileOfEachKind() throws IOException {
    // The names give no hint: only the text tells.
    files =
        Map.of(
            "MODEL", Experiment.example("level").file(),
            "LOG", Files.writeString(folder.resolve("a"), "probe\n" + "1.0\n1.1\n1.3\n".repeat(20)),
            "SPARE", Files.copy(Experiment.example("thermistor").file(), folder.resolve("b")),
            "GAINS", folder.resolve("c"),
            "ROWS", folder.resolve("d"));
    Invocation.succeeding(words("design MODEL -o GAINS"));
    Invocation.succeeding(words("replay MODEL LOG -o ROWS"));
  }

  private Object[] words(String line) {
    return Arrays.stream(line.split(" ", -1))
        .map(word -> files.containsKey(word) ? files.get(word).toString() : word)
        .toArray();
  }

  @ParameterizedTest
  @CsvSource({
    "design MODEL -o, SPARE, a model file",
    "design MODEL -o, ROWS, a recording",
    "simulate MODEL --report, GAINS, a gains file",
    "replay MODEL LOG -o, SPARE, a model file",
    "replay MODEL LOG -o, LOG, this command reads",
    "replay MODEL LOG --report, ROWS, a recording",
    "fit LOG -o, GAINS, a gains file",
    "hil MODEL --junit, SPARE, a model file",
    "run MODEL --adc sim --duration 0.1 -o, SPARE, a model file",
    "device run GAINS --adc sim --duration 0.1 --jsonl, GAINS, this command reads"
  })
  void noOutputReplacesAnInputOrAFileOfAnotherKind(String command, String victim, String reason)
      throws IOException {
    String before = Files.readString(files.get(victim));
    Invocation.of(words(command + " " + victim)).assertRefused("would overwrite", reason);
    assertThat(files.get(victim)).hasContent(before);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "design MODEL -o",
        "simulate MODEL --paths 2 --duration 1 -o",
        "simulate MODEL --paths 2 --duration 1 --json -o",
        "simulate MODEL --paths 2 --duration 1 --report",
        "simulate MODEL --paths 2 --duration 1 --trace",
        "replay GAINS LOG -o",
        "replay GAINS LOG --report",
        "fit LOG --shape level --rate 100 -o",
        "fit LOG --shape level --rate 100 --report",
        "hil GAINS --duration 1 --junit",
        "hil GAINS --duration 1 --report",
        "run MODEL --adc sim --duration 0.01 -o",
        "device run GAINS --adc sim --duration 0.01 --max-size 1M -o",
        "device run GAINS --adc sim --duration 0.01 --jsonl",
        "device run GAINS --adc sim --duration 0.01 --state"
      })
  void aSlipOntoARawLogLosesNothingAndARepeatIsSilent(String command) throws IOException {
    String log = "time,probe\n0,1.5\n0.01,1.6\n";
    Path raw = Files.writeString(folder.resolve("raw.csv"), log);
    String line = command + " " + raw;

    assertThat(Invocation.of(words(line)).err()).contains("kept as " + raw + ".bak");
    assertThat(folder.resolve("raw.csv.bak")).hasContent(log);
    assertThat(raw).isNotEmptyFile();

    assertThat(Invocation.of(words(line)).err()).doesNotContain("kept as", "error:");
    assertThat(folder.resolve("raw.csv.bak2")).doesNotExist();
  }

  @Test
  void aHandWrittenModelAnotherModelsRowsAndAnotherCommandsReportAreKept() throws IOException {
    String model = Files.readString(files.get("SPARE"));
    String rows = Files.readString(files.get("ROWS"));
    Path other = folder.resolve("other.toml");
    Files.writeString(other, Files.readString(files.get("MODEL")).replace("level", "depth"));
    Path page = folder.resolve("e");

    Invocation.succeeding(words("replay " + other + " LOG -o ROWS --report " + page));
    Invocation.succeeding(words("fit LOG --shape level --rate 100 -o SPARE --report " + page));

    assertThat(folder.resolve("b.bak")).hasContent(model);
    assertThat(folder.resolve("d.bak")).hasContent(rows);
    assertThat(folder.resolve("e.bak")).content().contains("Replay of");
  }

  @Test
  void aRunsRecordingAndAnEditedFitAreKeptThoughTheyReadLikeResults() throws IOException {
    assumeTrue(Files.getFileStore(folder).supportsFileAttributeView("user"), "no attributes here");
    Path file = folder.resolve("e");
    Invocation.succeeding(words("device run GAINS --adc sim --duration 0.02 -o " + file));
    String recorded = Files.readString(file);
    Invocation.succeeding(words("replay GAINS LOG -o " + file));
    assertThat(folder.resolve("e.bak")).hasContent(recorded);

    Path model = folder.resolve("f");
    Invocation.succeeding(words("fit LOG --shape level --rate 100 -o " + model));
    Files.writeString(model, Files.readString(model) + "# My note.\n");
    Invocation.succeeding(words("fit LOG --shape level --rate 100 -o " + model));
    assertThat(folder.resolve("f.bak")).content().endsWith("# My note.\n");
  }

  @Test
  void aModelIsKnownBehindALongComment() throws IOException {
    Path spare = files.get("SPARE");
    Files.writeString(spare, "# A note.\n".repeat(10_000) + Files.readString(spare));
    Invocation.of(words("design MODEL -o SPARE")).assertRefused("a model file");
  }

  @Test
  void anOutputReplacesAFileOfItsOwnKind() {
    Invocation.succeeding(words("design SPARE -o GAINS"));
    assertThat(files.get("GAINS")).content().contains("temperature");
  }

  @Test
  void aDashIsStandardOutputWhichThenHoldsNothingElse() {
    Invocation design = Invocation.succeeding(words("design MODEL -o -"));
    assertThat(Filter.fromGains(design.out()).states()).containsExactly("level");
    assertThat(design.err()).contains("How good will it be?");

    String fitted = Invocation.succeeding(words("fit LOG --shape level --rate 100 -o -")).out();
    assertThat(Experiment.of(fitted).output("design")).startsWith("Filter: ");
    Invocation.of(words("design MODEL --json -o -")).assertRefused("cannot share standard output");
  }

  @ParameterizedTest
  @ValueSource(strings = {"design MODEL", "init", "replay MODEL LOG", "--help"})
  void aFullDiskIsAnErrorButAClosedPipeIsNone(String command) {
    Invocation onDisk = withFailingOutput(command, false);
    assertThat(onDisk.status()).isEqualTo(Launcher.FAILED);
    assertThat(onDisk.err()).containsOnlyOnce("error:").contains("No space left");

    Invocation inPipe = withFailingOutput(command, true);
    assertThat(inPipe.status()).isZero();
    assertThat(inPipe.err()).doesNotContain("error:");
  }

  private Invocation withFailingOutput(String command, boolean pipe) {
    OutputStream failing =
        new OutputStream() {
          @Override
          public void write(int value) throws IOException {
            write(new byte[] {(byte) value}, 0, 1);
          }

          @Override
          public void write(byte[] values, int offset, int length) throws IOException {
            throw new IOException("No space left on device");
          }
        };
    StringWriter err = new StringWriter();
    int status =
        Launcher.execute(
            HostMain.commandLine()
                .setOut(new StandardOutput(failing, () -> pipe))
                .setErr(new PrintWriter(err)),
            Arrays.stream(words(command)).map(Object::toString).toArray(String[]::new));
    return new Invocation(status, "", err.toString());
  }

  @ParameterizedTest
  @CsvSource({"replay MODEL SPARE, a model file", "fit GAINS, a gains file"})
  void aModelOrGainsFileIsNotReadAsALog(String command, String kind) {
    Invocation.of(words(command)).assertRefused(kind + ", not a log");
  }
}
