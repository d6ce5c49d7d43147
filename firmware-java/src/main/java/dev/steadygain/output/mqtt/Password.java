package dev.steadygain.output.mqtt;

import dev.steadygain.document.TextFile;
import dev.steadygain.error.InputException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Finds the broker's password in the places that other users cannot read. */
final class Password {
  static final String VARIABLE = "STEADYGAIN_MQTT_PASSWORD";

  private static final int MAX_FILE_BYTES = 1 << 20;
  private static final int MAX_LENGTH = 65_535;

  private Password() {}

  /** Tries the file, then the variable. Returns "" if there is none. */
  static String find(@Nullable Path file, Map<String, String> environment) {
    if (file != null) {
      String password = read(file);
      if (password.isEmpty()) {
        throw new InputException(file + " is empty. Put the password on its one line.");
      }
      return password;
    }
    String password = environment.getOrDefault(VARIABLE, "");
    if (password.indexOf('\ufffd') >= 0) {
      throw new InputException(
          VARIABLE
              + " has letters that this locale cannot spell, so Java has lost them. Run with"
              + " LC_ALL=C.UTF-8, or use --mqtt-password-file.");
    }
    return checked(password, VARIABLE);
  }

  /** Spaces may belong to a password, so only blank lines and the ends of lines are dropped. */
  private static String read(Path file) {
    String text = TextFile.normalise(TextFile.read(file, MAX_FILE_BYTES));
    String[] lines = text.lines().filter(line -> !line.isBlank()).toArray(String[]::new);
    if (lines.length > 1) {
      throw new InputException(file + " has several lines. Put only the password in it.");
    }
    return lines.length == 0 ? "" : checked(lines[0], file.toString());
  }

  private static String checked(String password, String source) {
    if (password.getBytes(StandardCharsets.UTF_8).length > MAX_LENGTH
        || !Topics.isPrintable(password)) {
      throw new InputException(
          source + " must hold a password of printable text, within 65,535 bytes.");
    }
    return password;
  }
}
