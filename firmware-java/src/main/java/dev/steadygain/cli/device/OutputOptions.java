package dev.steadygain.cli.device;

import dev.steadygain.cli.command.FileKind;
import dev.steadygain.cli.command.OverwriteGuard;
import dev.steadygain.cli.command.StandardOutput;
import dev.steadygain.error.InputException;
import dev.steadygain.gains.Gains;
import dev.steadygain.model.Model;
import dev.steadygain.output.OutputThreads;
import dev.steadygain.output.Recording;
import dev.steadygain.output.Rotation;
import dev.steadygain.output.RowFormat;
import dev.steadygain.output.TextOutput;
import dev.steadygain.storage.StateFile;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say where a run's rows go. */
final class OutputOptions {
  private static final int USUALLY_KEPT = 5;
  private static final int MAX_KEPT = 1000;

  @Option(
      names = {"-o", "--output"},
      paramLabel = "FILE",
      description = "Write the CSV here (default: standard output).")
  private @Nullable Path csv;

  @Option(names = "--every", paramLabel = "N", description = "Write only every Nth row of CSV.")
  private @Nullable Integer every;

  @Option(
      names = "--jsonl",
      paramLabel = "FILE",
      description = "Write JSON Lines too. With -, they replace the CSV on standard output.")
  private @Nullable Path jsonLines;

  @Option(
      names = "--jsonl-every",
      paramLabel = "N",
      description = "Write only every Nth row of JSON Lines.")
  private @Nullable Integer jsonLinesEvery;

  @Option(
      names = "--max-size",
      paramLabel = "SIZE",
      converter = ByteSize.class,
      description =
          "Add to an earlier recording, and move FILE to FILE.1, and so on, before it outgrows"
              + " SIZE, such as 50M.")
  private @Nullable Long maxSize;

  @Option(
      names = "--keep",
      paramLabel = "N",
      description = "With --max-size, the number of earlier files to keep (default: 5).")
  private @Nullable Integer keep;

  @Option(
      names = "--keep-for",
      paramLabel = "TIME",
      converter = TimeSpan.class,
      description =
          "With --max-size, write so few rows that the files hold TIME, such as 7d. --every wins.")
  private @Nullable Double keepFor;

  @Option(names = "--wall-clock", description = "Add a column with the date and time, in UTC.")
  private boolean wallClock;

  @Option(
      names = "--state",
      paramLabel = "FILE",
      description = "Save the estimate now and then and at the end, and resume from it.")
  private @Nullable Path state;

  private final List<String> retentions = new ArrayList<>();

  /** Returns where the CSV goes, or null if JSON Lines have taken its place. */
  private @Nullable Path csvTarget() {
    return csv != null || StandardOutput.isNamedBy(jsonLines) ? csv : StandardOutput.NAME;
  }

  boolean usesStandardOutput() {
    return StandardOutput.isNamedBy(csvTarget()) || StandardOutput.isNamedBy(jsonLines);
  }

  /** Refuses options that contradict each other, or would destroy a file that matters. */
  void check(Path source) {
    require(every == null || every >= 1, "--every must be 1 or more.");
    require(jsonLinesEvery == null || jsonLinesEvery >= 1, "--jsonl-every must be 1 or more.");
    require(jsonLinesEvery == null || jsonLines != null, "--jsonl-every needs --jsonl FILE.");
    require(
        every == null || csvTarget() != null,
        "--every is for CSV, and none is written. For JSON Lines use --jsonl-every.");
    require(keep == null || maxSize != null, "--keep needs --max-size.");
    require(keepFor == null || maxSize != null, "--keep-for needs --max-size.");
    require(!StandardOutput.isNamedBy(state), "--state needs a file, which is read back.");
    require(keep == null || (keep >= 1 && keep <= MAX_KEPT), "--keep must be from 1 to 1000.");
    require(maxSize == null || isFile(csv) || isFile(jsonLines), "--max-size needs -o FILE.");
    OverwriteGuard guard = new OverwriteGuard(List.of(source));
    claim(guard, "-o", csv);
    claim(guard, "--jsonl", jsonLines);
    if (state != null) {
      guard.claim("--state", state, FileKind.OTHER);
    }
  }

  private void claim(OverwriteGuard guard, String flag, @Nullable Path target) {
    if (target == null) {
      return;
    }
    guard.claim(flag, target, FileKind.RECORDING);
    Rotation rotation = rotation();
    if (rotation != null && isFile(target)) {
      rotation.earlierParts(target).forEach(part -> guard.claim(flag, part, FileKind.RECORDING));
    }
  }

  private static boolean isFile(@Nullable Path path) {
    return path != null && !StandardOutput.isNamedBy(path);
  }

  private static void require(boolean condition, String message) {
    if (!condition) {
      throw new InputException(message);
    }
  }

  private @Nullable Rotation rotation() {
    return maxSize == null ? null : new Rotation(maxSize, keep == null ? USUALLY_KEPT : keep);
  }

  /** Opens the outputs. No file changes until its first row comes. */
  void open(Model model, OutputThreads threads, Consumer<String> warnings) {
    if (wallClock) {
      threads.stampRows();
    }
    Path target = csvTarget();
    if (target != null) {
      add(threads, target, RowFormat.csv(model, wallClock), every, model.rate(), warnings);
    }
    if (jsonLines != null) {
      RowFormat format = RowFormat.jsonLines(model, wallClock);
      add(threads, jsonLines, format, jsonLinesEvery, model.rate(), warnings);
    }
  }

  private void add(
      OutputThreads threads,
      Path target,
      RowFormat format,
      @Nullable Integer given,
      double rate,
      Consumer<String> warnings) {
    Rotation rotation = rotation();
    int share = given == null ? 1 : given;
    if (rotation != null && isFile(target)) {
      Retention retention = new Retention(rotation, format, rate);
      if (given == null && keepFor != null) {
        share = retention.everyFor(keepFor);
      }
      retentions.add(retention.describe(target, share));
    }
    Recording recording =
        isFile(target) ? Recording.open(target, rotation, warnings) : Recording.standardOutput();
    threads.add(new TextOutput(format, recording), share);
  }

  /** Returns a sentence for each rotated file that has been opened, on how long its rows last. */
  List<String> retentions() {
    return retentions;
  }

  @Nullable StateFile openState(Gains gains, Consumer<String> warnings) {
    return state == null ? null : new StateFile(state, gains, warnings);
  }
}
