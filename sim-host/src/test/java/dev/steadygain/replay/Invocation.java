package dev.steadygain.replay;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.abort;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import dev.steadygain.cli.HostMain;
import dev.steadygain.cli.command.Launcher;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;

/** The result of running {@code steadygain} in this process. */
public record Invocation(int status, String out, String err) {
  public static Invocation of(Object... arguments) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    int status =
        Launcher.execute(
            HostMain.commandLine().setOut(new PrintWriter(out)).setErr(new PrintWriter(err)),
            Arrays.stream(arguments).map(Object::toString).toArray(String[]::new));
    return new Invocation(status, out.toString(), err.toString());
  }

  public static Invocation succeeding(Object... arguments) {
    Invocation result = of(arguments);
    assertThat(result.status).as(result.err).isZero();
    return result;
  }

  /** Returns one of the real logs, or skips the test. */
  public static Path realLog(String name) {
    return sharedFile("logs/" + name);
  }

  /** Returns a file of other people's data, or skips the test. */
  public static Path sharedFile(String name) {
    Path file = Path.of(System.getProperty("steadygain.shared", ""), name);
    if (!Files.exists(file)) {
      String reason = name + " is absent: pass -Dsteadygain.shared=FOLDER";
      System.err.println("Skipped: " + reason);
      abort(reason);
    }
    return file;
  }

  public void assertRefused(String... phrases) {
    assertThat(err).contains(phrases).doesNotContain("Exception");
    assertThat(status).as(err).isEqualTo(Launcher.BAD_INPUT);
  }

  public JsonObject json() {
    return JsonParser.parseString(out).getAsJsonObject();
  }

  public double number(String table, String key) {
    return json().getAsJsonObject(table).get(key).getAsDouble();
  }
}
