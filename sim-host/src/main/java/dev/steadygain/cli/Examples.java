package dev.steadygain.cli;

import static java.util.Objects.requireNonNull;

import dev.steadygain.document.Spelling;
import dev.steadygain.error.InputException;
import dev.steadygain.model.ModelFile;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.JarURLConnection;
import java.net.URI;
import java.net.URL;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import java.util.jar.JarEntry;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The example models: every file of config/examples, which travel in the jar. */
final class Examples implements Iterable<String> {
  static final String SIMPLEST = "level";
  private static final String FOLDER = "examples/";
  private static final String SUFFIX = ".toml";

  @Override
  public Iterator<String> iterator() {
    return names().iterator();
  }

  static List<String> names() {
    try {
      return files().stream()
          .filter(file -> file.endsWith(SUFFIX))
          .map(file -> file.substring(0, file.length() - SUFFIX.length()))
          .sorted()
          .toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static String text(String name) {
    try (InputStream in =
        name.matches("[a-z0-9-]+")
            ? ModelFile.class.getResourceAsStream(FOLDER + name + SUFFIX)
            : null) {
      if (in == null) {
        throw new InputException(
            "There is no example called "
                + Spelling.shown(name)
                + ". "
                + Spelling.advice(name, names()));
      }
      return new String(in.readAllBytes(), StandardCharsets.UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Returns the comment with which an example begins. */
  static String introduction(String text) {
    return text.lines()
        .takeWhile(line -> line.startsWith("# "))
        .map(line -> line.substring(2).strip())
        .collect(Collectors.joining(" "));
  }

  /** A class loader cannot list a folder, so this looks beside one file that is known. */
  private static List<String> files() throws IOException {
    URL known = requireNonNull(ModelFile.class.getResource(FOLDER + SIMPLEST + SUFFIX));
    if (known.openConnection() instanceof JarURLConnection jar) {
      String folder = jar.getEntryName().replace(SIMPLEST + SUFFIX, "");
      return jar.getJarFile().stream()
          .map(JarEntry::getName)
          .filter(entry -> entry.startsWith(folder))
          .map(entry -> entry.substring(folder.length()))
          .toList();
    }
    try (Stream<Path> files = Files.list(Path.of(URI.create(known.toString())).getParent())) {
      return files.map(file -> file.getFileName().toString()).toList();
    }
  }
}
