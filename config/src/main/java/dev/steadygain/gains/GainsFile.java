package dev.steadygain.gains;

import dev.steadygain.document.PlainDocument;
import dev.steadygain.document.TextFile;
import dev.steadygain.error.InputException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.Iterator;
import java.util.List;
import java.util.zip.CRC32;

/** A gains file's envelope: the format version on its first line and a checksum on its last. */
public final class GainsFile {
  /** The latest format. A file is written in format 1 where that holds it, for older boards. */
  public static final int VERSION = 2;

  public static final int MAX_BYTES = 16 << 20;

  private static final String KEY = "steadygain_gains";
  private static final String OPENING = KEY + " = ";
  private static final String CLOSING = "checksum = ";

  private GainsFile() {}

  /** Tells whether text is meant as a gains file, sound or not. */
  public static boolean isGains(String text) {
    for (String line :
        TextFile.normalise(text.substring(0, Math.min(text.length(), 4096))).split("\n", -1)) {
      if (line.strip().startsWith(KEY)) {
        return true;
      }
    }
    return false;
  }

  public static Gains read(Path file) {
    return parse(file.toString(), TextFile.read(file, MAX_BYTES));
  }

  /** Checks and reads a gains file's text; the name stands in messages. */
  public static Gains parse(String name, String text) {
    if (!isGains(text)) {
      throw new InputException(
          name
              + " is not a gains file, or its start is damaged. Make one on the host with:"
              + " steadygain design MODEL -o GAINS");
    }
    String whole = TextFile.normalise(text);
    List<String> lines = contents(whole);
    String version =
        lines.get(0).startsWith(OPENING) ? lines.get(0).substring(OPENING.length()) : "";
    if (version.matches("\\d{1,9}") && Integer.parseInt(version) > VERSION) {
      throw new InputException(
          name
              + " has format version "
              + version
              + ", which is newer than this program's "
              + VERSION
              + ". Upgrade Steadygain here, or design the gains with this version.");
    }
    String last = lines.remove(lines.size() - 1);
    if (!version.matches("[1-9]\\d{0,8}") || !last.equals(checksumLine(lines))) {
      throw new InputException(
          name
              + " is damaged or was edited: its checksum does not match. Copy it again, or make it"
              + " again with steadygain design.");
    }
    return GainsReader.read(PlainDocument.parse(name, whole));
  }

  public static String format(Gains gains) {
    String tables = GainsWriter.write(gains);
    int version = FirstFormat.holds(gains, tables) ? 1 : VERSION;
    String body = OPENING + version + "\n" + tables + "\n[end]\n";
    return body + checksumLine(contents(body)) + "\n";
  }

  /**
   * Comments, blank lines, line ends and indents do not count: copying changes them, or users do.
   */
  private static List<String> contents(String text) {
    List<String> contents = new ArrayList<>();
    for (Iterator<String> lines = text.lines().iterator(); lines.hasNext(); ) {
      String content = PlainDocument.content(lines.next());
      if (!content.isEmpty()) {
        contents.add(content);
      }
    }
    return contents;
  }

  private static String checksumLine(List<String> contents) {
    CRC32 crc = new CRC32();
    for (String line : contents) {
      crc.update(line.getBytes(StandardCharsets.UTF_8));
      crc.update('\n');
    }
    return CLOSING + "\"crc32:" + HexFormat.of().toHexDigits((int) crc.getValue()) + "\"";
  }
}
