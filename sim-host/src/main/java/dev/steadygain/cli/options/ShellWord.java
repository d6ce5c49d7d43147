package dev.steadygain.cli.options;

import java.nio.file.Path;

/** Words for a suggested command, which a shell reads back as they were. */
public final class ShellWord {
  private ShellWord() {}

  public static String of(String text) {
    return text.matches("[\\p{L}\\p{N}_.,:/@%+=-]+")
        ? text
        : "'" + text.replace("'", "'\\''") + "'";
  }

  /** Also keeps a file's name from looking like a flag. */
  public static String of(Path file) {
    String name = file.toString();
    return of(name.matches("-.+") ? "./" + name : name);
  }
}
