package dev.steadygain.gains;

import dev.steadygain.document.PlainDocument;
import dev.steadygain.document.TextFile;
import dev.steadygain.error.InputException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.Iterator;
import java.util.zip.CRC32;

/** A gains file's envelope: the format version on its first line and a checksum on its last. */
public final class GainsFile {
  public static final int VERSION = 1;
  public static final int MAX_BYTES = 16 << 20;

  private static final String OPENING = "steadygain_gains = ";
  private static final String CLOSING = "checksum = ";

  private GainsFile() {}

  /** Tells whether text is meant as a gains file, sound or not. */
  public static boolean isGains(String text) {
    return TextFile.normalise(text.substring(0, Math.min(text.length(), 200)))
        .stripLeading()
        .startsWith(OPENING);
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
    String whole = TextFile.normalise(text).strip();
    String version =
        whole.lines().findFirst().orElseThrow().substring(OPENING.length() - 1).strip();
    if (version.matches("\\d{1,9}") && Integer.parseInt(version) > VERSION) {
      throw new InputException(
          name
              + " has format version "
              + version
              + ", which is newer than this program's "
              + VERSION
              + ". Upgrade Steadygain here, or design the gains with this version.");
    }
    int lastLine = whole.lastIndexOf('\n') + 1;
    String body = whole.substring(0, lastLine);
    if (!version.equals(Integer.toString(VERSION))
        || !whole.substring(lastLine).strip().equals(checksumLine(body))) {
      throw new InputException(
          name
              + " is damaged or was edited: its checksum does not match. Copy it again, or make it"
              + " again with steadygain design.");
    }
    return GainsReader.read(PlainDocument.parse(name, body));
  }

  public static String format(Gains gains) {
    String body = OPENING + VERSION + "\n" + GainsWriter.write(gains) + "\n[end]\n";
    return body + checksumLine(body) + "\n";
  }

  /**
   * Blank lines, line ends and spaces at either end of a line do not count, since copying changes
   * them.
   */
  private static String checksumLine(String body) {
    CRC32 crc = new CRC32();
    for (Iterator<String> lines = body.lines().iterator(); lines.hasNext(); ) {
      String line = lines.next().strip();
      if (!line.isEmpty()) {
        crc.update(line.getBytes(StandardCharsets.UTF_8));
        crc.update('\n');
      }
    }
    return CLOSING + "\"crc32:" + HexFormat.of().toHexDigits((int) crc.getValue()) + "\"";
  }
}
