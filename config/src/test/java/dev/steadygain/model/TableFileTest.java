package dev.steadygain.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.steadygain.document.DocumentWriter;
import dev.steadygain.error.InputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TableFileTest {
  private static final String MODEL =
      """
      rate = 1
      table.ocv.file = "ocv.csv"
      state.soc.noise = 1
      sensor.volts = { reads = "ocv(soc)", noise_sd = 1 }
      """;

  @TempDir Path folder;

  private Model read(String points) throws IOException {
    Files.writeString(folder.resolve("ocv.csv"), points);
    return ModelFile.read(Files.writeString(folder.resolve("m.toml"), MODEL)).model();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "0,2.5\n0.5,3.5\n1,4",
        "\ufeffsoc,ocv\r\n0,2.5\r\n0.5,3.5\r\n1,4\r\n,\r\n",
        "Cell 7\n\nsoc;ocv;note\n0;2,5;flat\n0,5;3,5;\n1;4;a, b\n",
        "# measured\n\"0\", \"2.5\"\n.5 , 35e-1 # mid\n1,4,extra words\n",
        "soc\tocv\n0\t2,5\n0,5\t3,5\n1\t4\n",
        "  0   2.5\n 0.5  3.5\n  1   4\n",
        "1,4\n0.5,3.5\n0,2.5\n"
      })
  void takesTheFirstTwoColumnsAndWritesThePointsInTheirPlace(String points) throws IOException {
    DocumentWriter out = new DocumentWriter();
    ModelWriter.write(read(points), out);
    assertThat(out.text())
        .contains("[table.ocv]\nx = [0, 0.5, 1]\ny = [2.5, 3.5, 4]\n")
        .doesNotContain("ocv.csv");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          0,1 / 2,2 / 1,3 / 3,4 | is not sorted: x = 1 follows 2
          0,1 / 1,n.a. / 2,3    | has `1,n.a.` on line 2
          x,y / n/a,1 / 1,2 / 2,3 | has `n/a,1` on line 2
          0,1 / 1 / 2,3         | has `1` on line 2
          0,1 / 1,1e99          | no larger than 1e30
          soc,ocv / 0,1         | has 1 point
          soc,ocv               | has 0 points
          """)
  void namesTheFault(String rows, String fault) {
    assertThatThrownBy(() -> read(rows.replace(" / ", "\n")))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("m.toml:2: table.ocv.file ", fault);
  }

  @Test
  void saysWhereItLookedForAMissingFile() throws IOException {
    Path model = Files.writeString(folder.resolve("m.toml"), MODEL);
    assertThatThrownBy(() -> ModelFile.read(model))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll(
            "m.toml:2", "ocv.csv does not exist in " + folder, "beside the model");
  }
}
