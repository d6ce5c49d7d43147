package dev.steadygain.output;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.steadygain.cli.device.Walks;
import dev.steadygain.error.InputException;
import dev.steadygain.model.Model;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import jdk.jfr.consumer.RecordingStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class FileRecordingTest {
  private static final Model MODEL = Walks.one(1, "").model();
  private static final RowFormat CSV = RowFormat.csv(MODEL);
  private static final Rotation ROTATION = new Rotation(1024, 2);
  private static final String HEADER = "time,probe,level,level_sd,status\n";
  private static final String OLD = "0,1,1,1,ok\n";
  private static final String NEW = "0,2,2,1,ok\n";
  private static final String OTHER_MODEL = "time,cell,mass,mass_sd,status\n" + OLD;

  private final List<String> warnings = new CopyOnWriteArrayList<>();
  @TempDir Path folder;
  private Path file;

  @BeforeEach
  void name() {
    file = folder.resolve("run.csv");
  }

  private static ByteBuffer bytes(String text) {
    return StandardCharsets.UTF_8.encode(text);
  }

  private void run(Rotation rotation, RowFormat format, String row) throws IOException {
    try (Recording recording = Recording.open(file, rotation, warnings::add)) {
      recording.append(bytes(row), format);
    }
  }

  private String text(String name) throws IOException {
    return Files.readString(folder.resolve(name));
  }

  static Stream<String> tornEnds() {
    return Stream.of("", "1,1.2", "1,1.2" + "\0".repeat(9000), "\0\0\0");
  }

  @ParameterizedTest
  @MethodSource("tornEnds")
  void aRestartAddsToTheWholeRows(String torn) throws IOException {
    Files.writeString(file, HEADER + OLD + torn);
    for (int restart = 0; restart < 7; restart++) {
      run(ROTATION, CSV, NEW);
    }

    assertThat(text("run.csv")).isEqualTo(HEADER + OLD + NEW.repeat(7));
    assertThat(folder.toFile().list()).containsExactly("run.csv");
    assertThat(warnings).isEmpty();
  }

  @Test
  void aTornHeaderIsWrittenAgain() throws IOException {
    Files.writeString(file, "time,pro\0\0\0");
    run(ROTATION, CSV, NEW);

    assertThat(text("run.csv")).isEqualTo(HEADER + NEW);
    assertThat(warnings).isEmpty();
  }

  @Test
  void jsonLinesAreKnownByTheirKeys() throws IOException {
    String row =
        "{\"time\":0,\"probe\":null,\"level\":1,\"level_sd\":1,"
            + "\"wall_clock\":\"2026-01-01T00:00:00.000Z\",\"status\":\"missing:a rail:b\"}\n";
    Files.writeString(file, row + "{\"time\":1,\"pro");
    run(ROTATION, RowFormat.jsonLines(MODEL, true), row);

    assertThat(text("run.csv")).isEqualTo(row + row);
  }

  @Test
  void otherColumnsStartAnotherFile() throws IOException {
    Files.writeString(file, OTHER_MODEL);
    run(ROTATION, CSV, NEW);

    assertThat(text("run.csv.1")).isEqualTo(OTHER_MODEL);
    assertThat(text("run.csv")).isEqualTo(HEADER + NEW);
    assertThat(warnings).singleElement().asString().contains("other columns", "run.csv.1");
  }

  @Test
  void withoutRotationOnlyTheSameColumnsAreReplaced() throws IOException {
    Files.writeString(file, HEADER + OLD + OLD);
    run(null, CSV, NEW);
    assertThat(text("run.csv")).isEqualTo(HEADER + NEW);
    assertThat(warnings).isEmpty();

    for (String foreign : List.of(OTHER_MODEL, "a raw log")) {
      Files.writeString(file, foreign);
      run(null, CSV, NEW);
    }
    assertThat(text("run.csv.bak")).isEqualTo(OTHER_MODEL);
    assertThat(text("run.csv.bak2")).isEqualTo("a raw log");
    assertThat(warnings).hasSize(2).allMatch(warning -> warning.contains("run.csv.bak"));
  }

  @Test
  void rotationNeverPushesOutWhatIsNoRecording() throws IOException {
    Files.writeString(file, "today's raw log");
    Files.writeString(folder.resolve("run.csv.1"), "yesterday's raw log");
    for (int part = 0; part < 6; part++) {
      run(ROTATION, CSV, NEW.repeat(80));
    }

    assertThat(text("run.csv.bak")).isEqualTo("today's raw log");
    assertThat(text("run.csv.2.bak")).isEqualTo("yesterday's raw log");
    assertThat(text("run.csv.2")).isEqualTo(HEADER + NEW.repeat(80));
  }

  @ParameterizedTest
  @ValueSource(strings = {"removed", "moved", "emptied"})
  void aFileThatIsTakenAwayIsOpenedAgain(String how) throws IOException {
    try (Recording recording = Recording.open(file, null, warnings::add)) {
      recording.append(bytes(OLD), CSV);
      switch (how) {
        case "removed" -> Files.delete(file);
        case "moved" -> Files.move(file, folder.resolve("kept.csv"));
        default -> Files.writeString(file, "");
      }
      recording.append(bytes(NEW), CSV);
      recording.append(bytes(NEW), CSV);
    }

    assertThat(text("run.csv")).isEqualTo(HEADER + NEW + NEW);
    assertThat(warnings).singleElement().asString().contains("is open again");
  }

  @Test
  void aSecondWriterIsRefusedAlsoAfterARotation() throws IOException {
    try (Recording first = Recording.open(file, ROTATION, warnings::add)) {
      for (int part = 0; part < 2; part++) {
        first.append(bytes(OLD.repeat(80)), CSV);
        assertThatThrownBy(() -> run(null, CSV, NEW))
            .isInstanceOf(InputException.class)
            .hasMessageContaining("another run");
      }
    }
    assertThat(text("run.csv")).isEqualTo(text("run.csv.1")).isEqualTo(HEADER + OLD.repeat(80));
  }

  @Test
  @Tag("slow")
  void rowsAreSyncedWhileTheFileStaysOpenByAnotherThread() throws Exception {
    CompletableFuture<String> syncer = new CompletableFuture<>();
    try (RecordingStream events = new RecordingStream();
        Recording recording = Recording.open(file, null, warnings::add)) {
      events.enable("jdk.FileForce").withoutThreshold();
      events.onEvent(
          event -> {
            if (file.toString().equals(event.getString("path"))) {
              syncer.complete(event.getThread().getJavaName());
            }
          });
      events.startAsync();
      recording.append(bytes(NEW), CSV);

      assertThat(syncer.get(60, TimeUnit.SECONDS)).isEqualTo("steadygain-sync");
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "1970-01-01T00:00:00.000Z",
        "2028-02-29T23:59:59.999Z",
        "2026-10-03T04:05:06.007Z"
      })
  void theWallClockStandsBeforeTheStatus(String instant) {
    Row row = new Row(MODEL);
    row.setWallClock(Instant.parse(instant).toEpochMilli());
    RowFormat format = RowFormat.csv(MODEL, true);
    byte[] text = new byte[format.room()];

    assertThat(new String(text, 0, format.write(row, text, 0), StandardCharsets.UTF_8))
        .isEqualTo("0,0,0,0," + instant + ",ok\n");
  }
}
