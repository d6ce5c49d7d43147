package dev.steadygain.storage;

import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Moves a file out of an output's way, to FILE.bak, FILE.bak2 and so on. None is ever replaced. */
public final class Backup {
  private Backup() {}

  /** Returns the file's new name. */
  public static Path keep(Path file) throws IOException {
    for (int number = 1; ; number++) {
      String suffix = number == 1 ? ".bak" : ".bak" + number;
      try {
        return Files.move(file, file.resolveSibling(file.getFileName() + suffix));
      } catch (FileAlreadyExistsException e) {
        // An earlier backup has that name.
      }
    }
  }

  /** Keeps a file that is not the command's to replace, and returns the sentence that says so. */
  public static String keepForeign(Path file) throws IOException {
    return file.getFileName() + " held something else, which is kept as " + keep(file) + ".";
  }
}
