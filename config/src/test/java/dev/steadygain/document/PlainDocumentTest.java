package dev.steadygain.document;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** The quick reader may decline a text, but what it reads, it must read as the library does. */
class PlainDocumentTest {
  private static final String SAMPLE =
      """
      rate = 100 # a "comment"
      [state.b]
      noise = { zeta = -0.5, alpha = "1 + t", mid = 1e-3 }
      range=[ -inf,12.5 ]
      [ state . "θ" ]
      unit = "a \\"#\\" \\\\"
      on = true
      [state.b.bursts]
      lasts = 20
      mixed = ["k", 0, 2E+3]
      [filter]
      none = []
      """;

  @Test
  void theExamplesNeedNoLibrary() throws IOException {
    for (String name : List.of("level", "pendulum", "thermistor")) {
      assertThat(agrees(Files.readString(Path.of("examples", name + ".toml")))).as(name).isTrue();
    }
  }

  @Test
  void agreesWithTheLibraryOnEveryTextThatItTakes() {
    assertThat(agrees(SAMPLE)).isTrue();
    List<String> slips = new ArrayList<>(List.of(SAMPLE.split("(?<=\n)", -1)));
    slips.addAll(
        List.of(
            "[state]\n",
            "[state.b.noise]\n",
            "[state.b.noise.x]\n",
            "[rate.x]\n",
            "bursts = 1\n",
            "e999",
            "e-999",
            "99999999999999999999",
            "\"\"\"",
            "\\u00e9"));
    "\n\"'[]{}.,=-+0_e\\# \t\r\f\u2003\u007fé1d"
        .chars()
        .forEach(c -> slips.add(Character.toString(c)));
    Random random = new Random(1);
    int taken = 0;
    for (int i = 0; i < 6000; i++) {
      String slip = slips.get(random.nextInt(slips.size()));
      int at = random.nextInt(SAMPLE.length() - 2);
      at = slip.endsWith("\n") ? SAMPLE.indexOf('\n', at) + 1 : at;
      int removed = slip.endsWith("\n") ? 0 : random.nextInt(3);
      taken += agrees(new StringBuilder(SAMPLE).replace(at, at + removed, slip).toString()) ? 1 : 0;
    }
    assertThat(taken).isBetween(600, 5000);
  }

  /** Returns whether the text was taken. */
  private static boolean agrees(String text) {
    Section plain = PlainDocument.ifPlain("m", text);
    if (plain != null) {
      assertThatCode(
              () -> assertThat(contents(plain)).isEqualTo(contents(TomlParser.parse("m", text))))
          .as(text)
          .doesNotThrowAnyException();
    }
    return plain != null;
  }

  private static List<Object> contents(Section table) {
    List<Object> contents = new ArrayList<>();
    for (String key : table.keys()) {
      Object value = table.value(key);
      value = value instanceof double[] ? table.list(key) : value;
      contents.add(
          List.of(
              key, table.lineOf(key), value instanceof Section inner ? contents(inner) : value));
    }
    return contents;
  }
}
