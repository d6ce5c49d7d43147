package dev.steadygain.document;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.steadygain.error.InputException;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DocumentsTest {
  @TempDir private Path folder;

  @Test
  void bothReadersGetBackEveryBitOfANumber() {
    double[] numbers =
        DoubleStream.concat(
                DoubleStream.of(
                    0,
                    -0.0,
                    1e15,
                    -1e15 + 1,
                    0.1,
                    2e-3,
                    Double.MIN_VALUE,
                    Double.MAX_VALUE,
                    Double.NaN,
                    Double.NEGATIVE_INFINITY),
                new Random(1).longs(200).mapToDouble(Double::longBitsToDouble))
            .toArray();
    for (Section read : bothWays(new DocumentWriter().put("numbers", numbers))) {
      assertThat(read.list("numbers")).isEqualTo(Arrays.stream(numbers).boxed().toList());
    }
  }

  @Test
  void textStaysText() {
    String awkward = "\\\" = [x], # °C 温度 \\";
    DocumentWriter out =
        new DocumentWriter()
            .comment("two\nlines = 1")
            .table("state", "θ")
            .put("unit", awkward)
            .put("list", List.of(awkward, 1.5, true));
    for (Section read : bothWays(out)) {
      assertThat(read.keys()).containsExactly("state");
      Section table = read.section("state").section("θ");
      assertThat(table.text("unit")).isEqualTo(awkward);
      assertThat(table.list("list")).isEqualTo(List.of(awkward, 1.5, true));
      assertThat(table.lineOf("list")).isEqualTo(6);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "UTF-8,false",
    "UTF-8,true",
    "UTF-16LE,false",
    "UTF-16LE,true",
    "UTF-16BE,false",
    "UTF-16BE,true",
    "windows-1252,false"
  })
  void readsTextHoweverAnEditorSavedIt(String charset, boolean marked) throws IOException {
    String saved = (marked ? "\ufeff" : "") + "a = \"°C\"\r\nb\rc\r\r\nd\n";
    Path file = Files.write(folder.resolve("file"), saved.getBytes(Charset.forName(charset)));
    assertThat(TextFile.normalise(TextFile.read(file, 100))).isEqualTo("a = \"°C\"\nb\nc\nd\n");
  }

  @Test
  void refusesWhatIsNoTextFile() throws IOException {
    Map<Path, String> causes =
        Map.of(
            folder,
            "is a folder",
            folder.resolve("absent"),
            "does not exist",
            Files.write(folder.resolve("zip"), "PK\3\4\0\0".getBytes(UTF_8)),
            "not a text file",
            Files.write(folder.resolve("big"), new byte[(1 << 20) + 1]),
            "limit of 1 MB");
    causes.forEach(
        (file, cause) ->
            assertThatThrownBy(() -> TextFile.read(file, 1 << 20))
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll(file.toString(), cause));
  }

  private static List<Section> bothWays(DocumentWriter out) {
    return List.of(PlainDocument.parse("file", out.text()), TomlDocument.parse("file", out.text()));
  }
}
