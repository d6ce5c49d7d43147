package dev.steadygain.device;

import dev.steadygain.error.InputException;
import dev.steadygain.gains.GainsFile;
import dev.steadygain.output.Rotation;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Keeps a run's outputs off model files, gains files and each other. */
final class OverwriteGuard {
  private final Path source;
  private final @Nullable Rotation rotation;
  private final List<Path> claimed = new ArrayList<>();

  OverwriteGuard(Path source, @Nullable Rotation rotation) {
    this.source = source;
    this.rotation = rotation;
  }

  void claim(Path output) {
    if (Files.exists(output) && !Files.isRegularFile(output)) {
      return;
    }
    List<Path> files = new ArrayList<>(List.of(output));
    if (rotation != null) {
      files.addAll(rotation.earlierParts(output));
    }
    for (Path file : files) {
      if (isSame(file, source) || isModelOrGains(file)) {
        throw new InputException(
            "The output would overwrite "
                + file
                + ", which is a model or gains file. Name another file, such as run.csv.");
      }
      if (claimed.stream().anyMatch(earlier -> earlier.equals(resolved(file)))) {
        throw new InputException(
            "Two outputs would both write to " + file + ". Give each a file of its own.");
      }
    }
    files.forEach(file -> claimed.add(resolved(file)));
  }

  private static boolean isSame(Path one, Path other) {
    try {
      return Files.isSameFile(one, other);
    } catch (IOException e) {
      return false; // One of them does not exist.
    }
  }

  private static boolean isModelOrGains(Path file) {
    if (!Files.isRegularFile(file)) {
      return false;
    }
    try (InputStream in = Files.newInputStream(file)) {
      return file.toString().endsWith(".toml")
          || GainsFile.isGains(new String(in.readNBytes(200), StandardCharsets.UTF_8));
    } catch (IOException e) {
      return false; // Opening it for the output will say what is wrong.
    }
  }

  /** Follows the links in as much of a path as exists. */
  private static Path resolved(Path file) {
    Path absolute = file.toAbsolutePath();
    try {
      return absolute.toRealPath();
    } catch (IOException e) {
      Path folder = absolute.getParent();
      return folder == null ? absolute : resolved(folder).resolve(absolute.getFileName());
    }
  }
}
