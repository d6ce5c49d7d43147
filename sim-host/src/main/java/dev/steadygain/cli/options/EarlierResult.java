package dev.steadygain.cli.options;

import dev.steadygain.cli.command.FileKind;
import dev.steadygain.model.ModelFile;
import dev.steadygain.output.RecordingHeader;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.UserDefinedFileAttributeView;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Tells an earlier result of the same kind, which an output replaces in silence, from all else.
 *
 * <p>The text mostly says which a file is. But a run's recording reads like its replay, and an
 * edited model like the fitted one, and neither can be made again. So those two kinds of result are
 * marked as untouched in an extended attribute, where the file system has them.
 */
final class EarlierResult {
  private static final String MARK = "steadygain.result";
  private static final String MODEL = "fitted model";
  private static final String RECORDING = "rows of ";

  /** The group sets one command's result apart from another's. */
  private static final List<Pattern> OPENINGS =
      Stream.of(
              "(?s)<!DOCTYPE html>.{0,200}?Content-Security-Policy.{0,999}?<title>"
                  + "(Fit to|Bench test of|Replay of|Simulation of) ",
              "<\\?xml [^>]*+>\\s*+<(testsuite) name=\"hil\\.",
              "time,[^\n]*(_true)\n",
              "[\\d,]++ (paths) of ",
              "\\{\"states\":\\[[^]]*+],[^\n]*?\"(paths)\":")
          .map(Pattern::compile)
          .toList();

  private EarlierResult() {}

  /** Tells whether nothing is lost if the draft takes the place of the file. */
  static boolean isReplaceable(Path file, Path draft) {
    try {
      if (Files.size(file) == 0) {
        return true;
      }
      String kind = kindOf(file);
      return !kind.isEmpty()
          && kind.equals(kindOf(draft))
          && (!needsMark(kind) || isUntouched(file) || !isUntouched(draft));
    } catch (IOException e) {
      return false;
    }
  }

  private static boolean needsMark(String kind) {
    return kind.equals(MODEL) || kind.startsWith(RECORDING);
  }

  /** Returns "" for what no command writes. */
  private static String kindOf(Path file) throws IOException {
    String head;
    try (InputStream in = Files.newInputStream(file)) {
      head = new String(in.readNBytes(ModelFile.MAX_BYTES), StandardCharsets.UTF_8);
    }
    return switch (FileKind.of(head)) {
      case GAINS -> "gains";
      case MODEL -> head.contains("# Fitted by steadygain fit ") ? MODEL : "";
      case RECORDING -> RECORDING + RecordingHeader.columnsOf(head.lines().findFirst().orElse(""));
      case OTHER ->
          OPENINGS.stream()
              .map(opening -> opening.matcher(head))
              .filter(Matcher::lookingAt)
              .map(opening -> opening.group(1))
              .findFirst()
              .orElse("");
    };
  }

  /** Marks a finished draft, if its file system can. */
  static void mark(Path draft) {
    try {
      UserDefinedFileAttributeView attributes = attributesOf(draft);
      if (attributes != null) {
        attributes.write(MARK, stamp(draft));
      }
    } catch (IOException e) {
      // The text alone then decides.
    }
  }

  private static boolean isUntouched(Path file) {
    try {
      UserDefinedFileAttributeView attributes = attributesOf(file);
      if (attributes == null) {
        return false;
      }
      ByteBuffer mark = ByteBuffer.allocate(attributes.size(MARK));
      attributes.read(MARK, mark);
      return mark.flip().equals(stamp(file));
    } catch (IOException e) {
      return false;
    }
  }

  private static @Nullable UserDefinedFileAttributeView attributesOf(Path file) {
    return Files.getFileAttributeView(file, UserDefinedFileAttributeView.class);
  }

  private static ByteBuffer stamp(Path file) throws IOException {
    return StandardCharsets.US_ASCII.encode(
        Files.size(file) + " " + Files.getLastModifiedTime(file).to(TimeUnit.NANOSECONDS));
  }
}
