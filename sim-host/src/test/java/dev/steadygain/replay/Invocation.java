package dev.steadygain.replay;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import dev.steadygain.cli.HostMain;
import dev.steadygain.command.Launcher;
import java.io.PrintWriter;
import java.io.StringWriter;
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
    String shared = System.getProperty("steadygain.shared", "");
    assumeTrue(!shared.isEmpty(), "needs the real logs: set -Dsteadygain.shared");
    return Path.of(shared, "logs", name);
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
