package dev.steadygain.cli.command;

import dev.steadygain.gains.GainsFile;
import dev.steadygain.model.ModelFile;
import dev.steadygain.output.RecordingHeader;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;

/** What a file is, going by its text. It need not be sound: a model with a mistake is a model. */
public enum FileKind {
  MODEL("a model file"),
  GAINS("a gains file"),
  RECORDING("a recording from run or replay"),
  OTHER("another file");

  private static final int HEAD_BYTES = 32 << 10;
  private static final Pattern TOML_LINE = Pattern.compile("\\[|[\\w.\"' \\t-]++=");
  private static final Pattern MODEL_LINE =
      Pattern.compile("^\\[ *+(state|sensor)\\.[^]]++]\\s*+(#|$)|\\breads *+= *+[\"']");

  private final String phrase;

  FileKind(String phrase) {
    this.phrase = phrase;
  }

  /** Returns the kind in words, such as "a model file". */
  public String phrase() {
    return phrase;
  }

  /** Judges a file by its start. A pipe or a device is not read. */
  static FileKind of(Path file) {
    if (!Files.isRegularFile(file)) {
      return OTHER;
    }
    // A run checks every rotated part as it starts, and a recording shows itself in one line.
    FileKind kind = of(file, HEAD_BYTES);
    return kind != OTHER ? kind : of(file, ModelFile.MAX_BYTES);
  }

  private static FileKind of(Path file, int mostBytes) {
    try (InputStream in = Files.newInputStream(file)) {
      // The telling words are ASCII, so this finds them in UTF-16 too.
      String bytes = new String(in.readNBytes(mostBytes), StandardCharsets.ISO_8859_1);
      return of(bytes.replace("\0", "").replaceFirst("^[^\\p{ASCII}]{2,3}", ""));
    } catch (IOException e) {
      return OTHER; // Opening it for the output will say what is wrong.
    }
  }

  /** Judges the start of a file's text. */
  public static FileKind of(String text) {
    if (GainsFile.isGains(text)) {
      return GAINS;
    }
    String first =
        text.lines()
            .map(String::strip)
            .filter(line -> !line.isEmpty() && !line.startsWith("#"))
            .findFirst()
            .orElse("");
    if (!RecordingHeader.columnsOf(first).isEmpty()) {
      return RECORDING;
    }
    // A report quotes its model, but does not start as one.
    return TOML_LINE.matcher(first).lookingAt()
            && text.lines().anyMatch(line -> MODEL_LINE.matcher(line.strip()).find())
        ? MODEL
        : OTHER;
  }
}
