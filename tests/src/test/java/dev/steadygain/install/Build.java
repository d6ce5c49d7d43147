package dev.steadygain.install;

import dev.steadygain.emulator.Prerequisite;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;

/** The checkout, and what Maven made in it. */
final class Build {
  static final Path ROOT = Path.of(System.getProperty("steadygain.root")).normalize();
  static final String VERSION = System.getProperty("steadygain.version");

  private Build() {}

  static Path deb() {
    return made("firmware-java/target/steadygain-device_" + VERSION + "_all.deb");
  }

  static Path archive() {
    return made("sim-host/target/steadygain-" + VERSION + ".tar.gz");
  }

  static Path libraryJar() {
    return made("sim-host/target/steadygain-library.jar");
  }

  static Path filterJar() {
    return made("firmware-java/target/steadygain-filter.jar");
  }

  static Path made(String file) {
    Prerequisite.require(
        System.getProperty("quick") == null && Files.exists(ROOT.resolve(file)),
        file + " is made by mvn verify, without -Dquick");
    return ROOT.resolve(file);
  }

  /** Returns the text of a manual page's code blocks in one language. */
  static List<String> blocks(String page, String language) throws IOException {
    return Pattern.compile("(?ms)^```" + language + "\n(.*?)^```")
        .matcher(Files.readString(ROOT.resolve("docs").resolve(page)))
        .results()
        .map(block -> block.group(1))
        .toList();
  }

  /** Returns the commands of the first console block on a page that holds the given text. */
  static String commands(String page, String text) throws IOException {
    return blocks(page, "console").stream()
        .filter(block -> block.contains(text))
        .findFirst()
        .orElseThrow()
        .replaceAll("(?m)^\\$ ", "");
  }
}
