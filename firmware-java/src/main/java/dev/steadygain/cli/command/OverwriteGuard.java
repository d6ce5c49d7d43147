package dev.steadygain.cli.command;

import dev.steadygain.error.InputException;
import dev.steadygain.storage.LockedFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Keeps a command's outputs off its inputs, off each other, off a live run's files, and off any
 * model, gains file or recording that they would replace with something else.
 */
public final class OverwriteGuard {
  private final List<Path> inputs;
  private final Map<Path, String> flags = new HashMap<>();

  public OverwriteGuard(List<Path> inputs) {
    this.inputs = List.copyOf(inputs);
  }

  /** Takes a file, or standard output, for the flag that will write this kind of thing to it. */
  public void claim(String flag, Path output, FileKind kind) {
    if (StandardOutput.isNamedBy(output)) {
      String earlier = flags.put(output, flag);
      if (earlier != null) {
        throw new InputException(
            earlier + " and " + flag + " cannot share standard output. Give " + flag + " a file.");
      }
      return;
    }
    if (Files.exists(output) && !Files.isRegularFile(output)) {
      return;
    }
    FileKind existing = FileKind.of(output);
    if (inputs.stream().anyMatch(input -> isSame(output, input))) {
      throw new InputException(
          flag + " would overwrite " + output + ", which this command reads. Name another file.");
    }
    if (LockedFile.isInUse(output)) {
      throw LockedFile.refusal(new LockedFile.InUseException(output));
    }
    if (existing != kind && existing != FileKind.OTHER) {
      throw new InputException(
          flag
              + " would overwrite "
              + output
              + ", which is "
              + existing.phrase()
              + ". Name another file, or remove that one first.");
    }
    String earlier = flags.put(resolved(output), flag);
    if (earlier != null) {
      throw new InputException(
          earlier + " and " + flag + " both name " + output + ". Give each a file of its own.");
    }
  }

  private static boolean isSame(Path one, Path other) {
    try {
      return Files.isSameFile(one, other);
    } catch (IOException e) {
      return false; // One of them does not exist.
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
