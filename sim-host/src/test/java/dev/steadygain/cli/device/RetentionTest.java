package dev.steadygain.cli.device;

import static org.assertj.core.api.Assertions.assertThat;

import dev.steadygain.model.Model;
import dev.steadygain.model.ModelFile;
import dev.steadygain.output.DoubleText;
import dev.steadygain.output.Rotation;
import dev.steadygain.output.Row;
import dev.steadygain.output.RowFormat;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The service's settings keep a week of every shipped example. */
class RetentionTest {
  private static final double WEEK = 7 * 86_400;
  private static final Path ROOT = Path.of(System.getProperty("steadygain.root"));

  static List<Path> examples() throws IOException {
    try (Stream<Path> files = Files.list(ROOT.resolve("config/examples"))) {
      return files.filter(file -> file.toString().endsWith(".toml")).sorted().toList();
    }
  }

  @ParameterizedTest
  @MethodSource("examples")
  void rowsOfFullPrecisionLastAWeek(Path example) throws IOException {
    String unit =
        Files.readString(
            ROOT.resolve("firmware-java/src/deb/root/usr/lib/systemd/system/steadygain@.service"));
    Matcher settings = Pattern.compile("--max-size (\\w+) --keep-for (\\w+)").matcher(unit);
    assertThat(settings.find()).isTrue();
    Rotation rotation = new Rotation(new ByteSize().convert(settings.group(1)), 5);
    Model model = ModelFile.parse("example", Files.readString(example)).model();
    RowFormat format = RowFormat.csv(model, true);
    Retention retention = new Retention(rotation, format, model.rate());
    int every = retention.everyFor(new TimeSpan().convert(settings.group(2)));

    String number = DoubleText.of(-0.1 - 0.2) + ",";
    int bytes =
        (Row.columns(model).size() - 1) * number.length()
            + "2026-01-01T00:00:00.000Z,ok\n".length();
    double kept = 5.0 * rotation.maxBytes() / bytes * every / model.rate();
    assertThat(retention.seconds(every)).isBetween(WEEK, kept);
    assertThat(every == 1 || retention.seconds(every) < 2.5 * WEEK)
        .as("no thinner than needed")
        .isTrue();
  }
}
