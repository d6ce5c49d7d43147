package dev.steadygain.design.field;

import static dev.steadygain.design.field.FieldModels.ROD;
import static dev.steadygain.design.field.FieldModels.design;
import static dev.steadygain.design.field.FieldModels.model;
import static dev.steadygain.design.field.FieldModels.plate;
import static dev.steadygain.design.field.FieldModels.rms;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.steadygain.design.Designer;
import dev.steadygain.filter.FieldEstimate;
import dev.steadygain.filter.Filter;
import dev.steadygain.gains.FieldGains;
import dev.steadygain.gains.Gains;
import dev.steadygain.model.FilterKind;
import dev.steadygain.model.Model;
import java.util.Arrays;
import java.util.Locale;
import org.assertj.core.data.Offset;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The plate and the rod, against the values of a separate implementation. */
class ReferenceValuesTest {
  private static final Offset<Double> SIX_DECIMALS = within(2e-6);
  private static final Offset<Double> FIVE_DECIMALS = within(2e-5);

  private static int node(int i, int j) {
    return 21 * j + i;
  }

  @ParameterizedTest
  @CsvSource({
    "four, 0.249204, 0.293744, 0.360916, 0.051056, 0.811059, 0.263006, 0.903734, 0.264419,"
        + " 0.256181, 0.249312",
    "five, 0.225725, 0.095856, 0.367976, 0.053600, 0.727098, 0.033715, 0.905345, 0.261361,"
        + " 0.229664, 0.225869",
    "nine, 0.124812, 0.085576, 0.174228, 0.031171, 0.515899, -0.012277, 0.797936, 0.242693,"
        + " 0.128541, 0.125155"
  })
  void thePlate(
      String probes,
      double optimum,
      double centre,
      double worst,
      double mean,
      double near,
      double far,
      double radius,
      double two,
      double three,
      double five) {
    FieldDesigner designer = new FieldDesigner(model(plate(probes)));
    FieldDesign design = designer.design(FilterKind.SSKF);
    FieldGains gains = design.field();
    assertThat(gains.stepping().substeps()).isEqualTo(9);
    assertThat(Math.sqrt(gains.upper()[0])).isCloseTo(optimum, SIX_DECIMALS);
    assertThat(gains.lower()).isEqualTo(gains.upper());
    assertThat(Arrays.stream(gains.sd()).max().orElseThrow()).isCloseTo(worst, SIX_DECIMALS);
    assertThat(
            Arrays.copyOf(FieldCertificate.outputErrors(design.gains().model(), design.field()), 2))
        .containsExactly(new double[] {centre, mean}, SIX_DECIMALS);
    assertThat(gains.gain()[0][node(5, 5)]).isCloseTo(near, SIX_DECIMALS);
    assertThat(gains.gain()[0][node(10, 10)]).isCloseTo(far, SIX_DECIMALS);
    LinearFields fields = designer.fields();
    assertThat(fields.system.spectralRadius(designer.gain(FilterKind.SSKF, 0), 1e-300))
        .isCloseTo(radius, SIX_DECIMALS);
    assertThat(
            Arrays.stream(new int[] {2, 3, 5})
                .mapToDouble(modes -> rms(fields, designer.gain(FilterKind.REDUCED, modes)))
                .toArray())
        .containsExactly(new double[] {two, three, five}, SIX_DECIMALS);
  }

  @Test
  void thePlateWithFewerProbes() {
    FieldDesigner designer = new FieldDesigner(model(plate("four")));
    double[][] gain = designer.gain(FilterKind.SSKF, 0);
    Arrays.fill(gain[0], 0);
    assertThat(rms(designer.fields(), gain)).isCloseTo(0.406305, SIX_DECIMALS);
    assertThat(rms(designer.fields(), new double[4][441])).isCloseTo(1.345215, SIX_DECIMALS);
    assertThat(rms(design(plate("three")))).isCloseTo(0.378580, SIX_DECIMALS);
  }

  @ParameterizedTest
  @CsvSource({"four, 0.852065, 0.249204", "nine, 0.659403, 0.124812"})
  void correctingOnlyTheProbesNodes(String probes, double error, double optimum) {
    FieldGains gains = new FieldDesigner(model(plate(probes))).design(FilterKind.REDUCED).field();
    assertThat(Math.sqrt(gains.upper()[0])).isCloseTo(error, SIX_DECIMALS);
    assertThat(Math.sqrt(gains.lower()[0])).isCloseTo(optimum, SIX_DECIMALS);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "rate = 1|rate = 0.1|0.257073|0.257133",
        "length = 0.05|length = 0.01|0.197029|0.197365",
        "(room - T)/300|0|0.252294|0.252402",
        "(room - T)/300|0.01*(T - room)|0.262493|0.262598",
        "[21, 21]|[11, 11]|0.257963|0.258155"
      })
  void otherPlates(String was, String is, double optimum, double fiveModes) {
    FieldGains gains = design(plate("four") + "[filter]\nmodes = 5", was, is).field();
    assertThat(Math.sqrt(gains.lower()[0])).isCloseTo(optimum, SIX_DECIMALS);
    assertThat(Math.sqrt(gains.upper()[0])).isCloseTo(fiveModes, SIX_DECIMALS);
  }

  @Test
  @Tag("slow")
  void aFasterAndAFinerPlate() {
    otherPlates("rate = 1", "rate = 10", 0.244000, 0.244128);
    assertThat(rms(design(plate("four"), "[21, 21]", "[41, 41]")))
        .isCloseTo(0.244767, SIX_DECIMALS);
  }

  @Test
  void thePlateMovesByItsStencilOrExactly() {
    Gains gains = design(plate("four")).gains();
    FieldGains field = gains.field();
    FieldGains exact =
        field.withStepping(new FieldGains.Stepping(field.stepping().slopes(), 9, true, 1, 1));
    assertThat(heated(gains))
        .containsExactly(new double[] {40.41284, 32.86915, 24.79742}, FIVE_DECIMALS);
    assertThat(heated(new Gains(gains.model(), exact)))
        .containsExactly(new double[] {40.41015, 32.86748, 24.79767}, FIVE_DECIMALS);
  }

  private static double[] heated(Gains gains) {
    Filter filter = Filter.of(gains);
    for (int tick = 0; tick <= 100; tick++) {
      filter.step(new double[] {1, Double.NaN, Double.NaN, Double.NaN, Double.NaN});
    }
    FieldEstimate plate = filter.field("T");
    return new double[] {plate.value(6, 12), plate.value(10, 10), plate.value(20, 0)};
  }

  private static FieldDesign reacting(String probes, double spread) {
    return design(plate(probes), "(room - T)/300", "(room - T)/300 + " + spread + "*sin(T - room)");
  }

  @ParameterizedTest
  @CsvSource({"four, 0.01, 0.331922", "nine, 0.03, 0.242425"})
  void aReactionHasABound(String probes, double spread, double bound) {
    FieldGains gains = reacting(probes, spread).field();
    assertThat(Math.sqrt(gains.upper()[0])).isCloseTo(bound, SIX_DECIMALS);
    assertThat(gains.lower()[0]).isNaN();
  }

  @Test
  @Tag("slow")
  void theOtherReactions() {
    aReactionHasABound("four", 0.002, 0.263624);
    aReactionHasABound("four", 0.03, 0.641052);
    aReactionHasABound("nine", 0.002, 0.130634);
    aReactionHasABound("nine", 0.01, 0.156255);
    assertThat(reacting("four", 0.2).field().upper()[0]).isNaN();
    double[][] gain = new FieldDesigner(model(plate("four"))).gain(FilterKind.SSKF, 0);
    for (double[] row : new double[][] {{0.002, 0.251041}, {0.01, 0.258928}, {0.03, 0.283592}}) {
      Model steeper = model(plate("four"), "(room - T)/300", "(room - T)/300 + " + row[0] + "*T");
      assertThat(rms(new FieldDesigner(steeper).fields(), gain)).isCloseTo(row[1], SIX_DECIMALS);
    }
  }

  @Test
  void aWideReactionHasNone() {
    FieldDesign design = reacting("nine", 0.2);
    assertThat(design.field().upper()[0]).isNaN();
    assertThat(new FieldCertificate(design).text())
        .contains("varies too widely", "estimated")
        .doesNotContain("at worst");
  }

  @Test
  void theRod() {
    FieldDesigner designer = new FieldDesigner(model(ROD));
    FieldDesign design = designer.design(FilterKind.SSKF);
    FieldGains gains = design.field();
    assertThat(gains.stepping().substeps()).isEqualTo(4);
    assertThat(rms(designer.fields(), new double[2][20])).isCloseTo(0.429012, SIX_DECIMALS);
    assertThat(rms(design)).isCloseTo(0.126106, SIX_DECIMALS);
    assertThat(rms(design(ROD + "[filter]\nmodes = 4"))).isCloseTo(0.126242, SIX_DECIMALS);
    assertThat(
            new double[] {
              gains.sd()[0],
              gains.sd()[1],
              gains.sd()[10],
              gains.sd()[20],
              gains.gain()[0][10],
              gains.gain()[1][10]
            })
        .containsExactly(
            new double[] {0, 0.099539, 0.163017, 0.125180, 0.468524, 0.226687}, SIX_DECIMALS);
    Filter filter = Filter.of(design.gains());
    filter.skip(3000);
    FieldEstimate rod = filter.field("T");
    assertThat(new double[] {rod.value(0, 0), rod.value(1, 0), rod.value(10, 0), rod.value(20, 0)})
        .containsExactly(new double[] {80, 74.18306, 41.65839, 27.88216}, FIVE_DECIMALS);
  }

  @Test
  void theRodAsTwentyStatesHasTheSameGains() {
    SimpleMatrix kernel = new SimpleMatrix(20, 20);
    for (int i = 0; i < 400; i++) {
      kernel.set(i, 0.05 * 0.05 * Math.exp(-Math.pow(0.025 * (i / 20 - i % 20) / 0.1, 2) / 2));
    }
    var eigen = kernel.svd();
    StringBuilder text = new StringBuilder("rate = 0.2\n");
    for (int i = 1; i <= 20; i++) {
      String left = i == 1 ? "80" : "T" + (i - 1);
      String right = i == 20 ? "T19 + 0.2*(20 - T20)" : "T" + (i + 1);
      text.append(
          String.format(
              Locale.ROOT,
              "[state.T%d]%ninitial = 20%ndrift = \"0.16*(%s + %s - 2*T%1$d) + (20 -"
                  + " T%1$d)/600\"%n",
              i,
              left,
              right));
      for (int k = 0; k < 20; k++) {
        text.append(
            "noise.w"
                + k
                + " = "
                + eigen.getU().get(i - 1, k) * Math.sqrt(eigen.getSingleValue(k))
                + "\n");
      }
    }
    text.append("[sensor.near]\nreads = \"0.6*T6 + 0.4*T7\"\nnoise_sd = 0.1\n");
    text.append(
        "[sensor.far]\nreads = \"0.6*T16 + 0.4*T17\"\nnoise_sd = 0.1\n[filter]\nkind = \"sskf\"\n");
    Gains states = Designer.design(model(text.toString())).gains();
    FieldGains field = design(ROD).field();
    for (int i = 1; i <= 20; i++) {
      assertThat(states.steadyGain()[i - 1])
          .containsExactly(new double[] {field.gain()[0][i], field.gain()[1][i]}, within(1e-8));
      assertThat(Math.sqrt(states.upper()[i - 1])).isCloseTo(field.sd()[i], within(1e-8));
    }
  }
}
