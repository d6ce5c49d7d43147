package dev.steadygain.cli.device;

import dev.steadygain.cli.command.FileKind;
import dev.steadygain.cli.command.OverwriteGuard;
import dev.steadygain.cli.command.StandardOutput;
import dev.steadygain.error.InputException;
import dev.steadygain.model.Model;
import dev.steadygain.output.OutputThreads;
import dev.steadygain.output.Recording;
import dev.steadygain.output.Rotation;
import dev.steadygain.output.RowFormat;
import dev.steadygain.output.TextOutput;
import java.nio.file.Path;
import java.util.List;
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
          "Move FILE to FILE.1, and so on, at the start and before it outgrows SIZE, such as 50M.")
  private @Nullable Long maxSize;

  @Option(
      names = "--keep",
      paramLabel = "N",
      description = "With --max-size, the number of earlier files to keep (default: 5).")
  private @Nullable Integer keep;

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
    require(keep == null || (keep >= 1 && keep <= MAX_KEPT), "--keep must be from 1 to 1000.");
    require(maxSize == null || isFile(csv) || isFile(jsonLines), "--max-size needs -o FILE.");
    OverwriteGuard guard = new OverwriteGuard(List.of(source));
    claim(guard, "-o", csv);
    claim(guard, "--jsonl", jsonLines);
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
  void open(Model model, OutputThreads threads) {
    Path target = csvTarget();
    if (target != null) {
      threads.add(text(RowFormat.csv(model), target), every == null ? 1 : every);
    }
    if (jsonLines != null) {
      threads.add(
          text(RowFormat.jsonLines(model), jsonLines), jsonLinesEvery == null ? 1 : jsonLinesEvery);
    }
  }

  private TextOutput text(RowFormat format, Path target) {
    return new TextOutput(
        format, isFile(target) ? Recording.open(target, rotation()) : Recording.standardOutput());
  }
}
