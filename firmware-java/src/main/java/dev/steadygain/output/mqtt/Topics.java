package dev.steadygain.output.mqtt;

import dev.steadygain.error.InputException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.zip.CRC32;

/** The topics of one run. Their base is also its identity, to the broker and to Home Assistant. */
record Topics(String base) {
  private static final String USUAL_START = "steadygain/";
  private static final int MAX_LENGTH = 300;

  /** Names the topics after a model or gains file, whatever characters its name has. */
  static Topics of(Path source) {
    String stem = String.valueOf(source.getFileName()).replaceFirst("(?<=.)\\.[^.]*$", "");
    return new Topics(USUAL_START + stem.replaceAll("[^\\p{L}\\p{N}_.-]", "_"));
  }

  /** Returns what the user gave for an option, if it is fit to start a topic. */
  static String checked(String topic, String option) {
    if (topic.length() > MAX_LENGTH
        || !isPrintable(topic)
        || topic.contains("+")
        || topic.contains("#")
        || topic.startsWith("$")
        || ("/" + topic + "/").contains("//")) {
      throw new InputException(
          option
              + " takes words with / between them, such as garage/scale: up to "
              + MAX_LENGTH
              + " printable characters, with no + or #, and no $ at the start.");
    }
    return topic;
  }

  /** A broker closes the connection on a control character or one of Unicode's noncharacters. */
  static boolean isPrintable(String text) {
    return text.codePoints()
        .noneMatch(
            c ->
                Character.getType(c) == Character.CONTROL
                    || Character.getType(c) == Character.SURROGATE
                    || (c >= 0xFDD0 && c <= 0xFDEF)
                    || (c & 0xFFFE) == 0xFFFE);
  }

  /**
   * Spells text in the few characters that Home Assistant allows in an id. Where that loses
   * something, a checksum keeps different texts apart.
   */
  static String idOf(String text) {
    String id = text.replaceAll("[^A-Za-z0-9_-]", "_");
    if (id.equals(text)) {
      return id;
    }
    CRC32 checksum = new CRC32();
    checksum.update(text.getBytes(StandardCharsets.UTF_8));
    return id + "-" + HexFormat.of().toHexDigits((int) checksum.getValue());
  }

  String state() {
    return base + "/state";
  }

  String availability() {
    return base + "/availability";
  }

  String id() {
    return idOf(base);
  }

  /** Returns what to show to a person. */
  String title() {
    return base.startsWith(USUAL_START) ? base.substring(USUAL_START.length()) : base;
  }
}
