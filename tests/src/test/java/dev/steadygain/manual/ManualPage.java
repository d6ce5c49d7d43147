package dev.steadygain.manual;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** README.md, or a page under docs/. */
record ManualPage(Path file, String text) {
  static final Path ROOT =
      Path.of(System.getProperty("steadygain.root")).toAbsolutePath().normalize();

  static List<ManualPage> all() throws IOException {
    List<ManualPage> pages = new ArrayList<>();
    try (Stream<Path> docs = Files.list(ROOT.resolve("docs"))) {
      for (Path file :
          Stream.concat(Stream.of(ROOT.resolve("README.md")), docs.sorted()).toList()) {
        if (file.toString().endsWith(".md")) {
          pages.add(new ManualPage(file, Files.readString(file)));
        }
      }
    }
    return pages;
  }

  /** Returns the fenced blocks of one language, joined in order. */
  String blocks(String language) {
    return matches("(?ms)^ *```" + language + "\n(.*?)^ *```").collect(Collectors.joining());
  }

  Stream<String> matches(String regex) {
    return Pattern.compile(regex).matcher(text).results().map(match -> match.group(1));
  }

  /** Returns the anchors that the headings get. */
  List<String> anchors() {
    return matches("(?m)^#+ (.*)")
        .map(
            title ->
                title.toLowerCase(Locale.ROOT).replaceAll("[^\\p{L}\\d _-]", "").replace(' ', '-'))
        .toList();
  }

  @Override
  public String toString() {
    return String.valueOf(file.getFileName());
  }
}
