package dev.steadygain.design.field;

import static dev.steadygain.design.field.FieldModels.ROD;
import static dev.steadygain.design.field.FieldModels.design;
import static dev.steadygain.design.field.FieldModels.edited;
import static dev.steadygain.design.field.FieldModels.model;
import static dev.steadygain.design.field.FieldModels.plate;
import static dev.steadygain.design.field.FieldModels.rms;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.steadygain.design.Designer;
import dev.steadygain.error.InputException;
import dev.steadygain.field.GridModes;
import dev.steadygain.gains.FieldGains;
import dev.steadygain.gains.Gains;
import dev.steadygain.gains.GainsFile;
import dev.steadygain.linalg.LinearStep;
import dev.steadygain.linalg.LinearSystem;
import dev.steadygain.linalg.Riccati;
import dev.steadygain.model.FilterKind;
import dev.steadygain.model.Model;
import dev.steadygain.montecarlo.FieldMonteCarlo;
import dev.steadygain.montecarlo.Horizon;
import dev.steadygain.montecarlo.Score;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Fields beyond the reference values: coupled, uneven, large, and those that must be refused. */
class FieldDesignerTest {
  /** A wall and the fluid beside it, which is not measured. */
  private static final String WALL =
      """
      rate = 0.5
      [field.wall]
      grid = 6
      size = 1
      diffusion = 0.01
      drift = "0.1*(fluid - wall)"
      boundary = { left = { fixed = 0 } }
      noise = 0.1
      correlation_length = 0.3
      initial = 0
      [field.fluid]
      grid = 6
      size = 1
      diffusion = 0.002
      drift = "0.03*wall - 0.05*fluid"
      boundary = {left = {fixed = 0}}
      noise = 0.2
      correlation_length = 0
      initial = 0
      [sensor.probe]
      reads = "2*wall + 1"
      at = 0.5
      noise_sd = 0.1
      """;

  /** Builds the same system at the nodes, and solves it with the solver for states. */
  @ParameterizedTest
  @CsvSource({"true, 0", "false, 0", "true, 0.2"})
  void coupledFieldsHaveTheGainOfTheirNodes(boolean sameEdges, double unevenLoss) {
    FieldGains gains =
        design(
                WALL,
                "{left = {fixed = 0}}",
                sameEdges ? "{left = {fixed = 0}}" : "\"insulated\"",
                "0.05*fluid",
                "(0.05 + " + unevenLoss + "*x)*fluid")
            .field();
    SimpleMatrix a = new SimpleMatrix(12, 12);
    SimpleMatrix noise = new SimpleMatrix(12, 12);
    for (int i = 0; i < 12; i++) {
      int node = i % 6;
      double rate = (i < 6 ? 0.01 : 0.002) / 0.04;
      a.set(i, i, -2 * rate - (i < 6 ? 0.1 : 0.05 + unevenLoss * node / 5));
      a.set(i, node == 0 ? i + 1 : i - 1, rate);
      a.set(i, node == 5 ? i - 1 : i + 1, node % 5 == 0 ? 2 * rate : rate);
      a.set(i, (i + 6) % 12, i < 6 ? 0.1 : 0.03);
      for (int j = 0; j < 6; j++) {
        noise.set(
            i,
            i - node + j,
            i < 6
                ? 0.01 * Math.exp(-Math.pow((node - j) * 0.2 / 0.3, 2) / 2)
                : node == j ? 0.04 : 0);
      }
    }
    int[] free = IntStream.range(1, 12).filter(i -> i != 6 || !sameEdges).toArray();
    LinearStep step =
        LinearStep.of(
            new SimpleMatrix(LargeMatrices.part(a.toArray2(), free, free)),
            new SimpleMatrix(LargeMatrices.part(noise.toArray2(), free, free)),
            2);
    SimpleMatrix c = new SimpleMatrix(1, free.length);
    c.set(1, 1);
    c.set(2, 1);
    LinearSystem system =
        new LinearSystem(step.transition(), step.noise(), c, SimpleMatrix.diag(0.01));
    SimpleMatrix predicted = ((Riccati.Solved) Riccati.solve(system)).predicted();
    SimpleMatrix gain = system.kalmanGain(predicted);
    for (int i = 0; i < free.length; i++) {
      assertThat(gains.gain()[0][free[i]]).isCloseTo(gain.get(i), within(1e-8));
      assertThat(gains.sd()[free[i]])
          .isCloseTo(Math.sqrt(system.correct(predicted, gain).get(i, i)), within(1e-8));
    }
    assertThat(gains.upper()).doesNotContain(Double.NaN).isEqualTo(gains.lower());
  }

  /** The truth, the board's steps and the design are three separate pieces of arithmetic. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "wall|rate = 0.5|rate = 0.5",
        "wall|{left = {fixed = 0}}|{ambient = 3, length = 0.5}",
        "plate|\"insulated\"|{left = {fixed = 30}, bottom = {fixed = 10}, top = {ambient = 0,"
            + " length = 0.02}}",
        "plate|rate = 1|rate = 0.02",
        "plate|(room - T)/300|2*(room - T) + sin(3*t)"
      })
  void simulationFindsTheDesignedError(String base, String was, String is) {
    Gains gains =
        design(base.equals("wall") ? WALL : edited(plate("five"), "[21, 21]", "[8, 6]"), was, is)
            .gains();
    Score score =
        new FieldMonteCarlo(gains.model(), gains.field().stepping(), new Horizon(400), 40, 1)
            .run(List.of(gains), share -> {})
            .get(0)
            .score();
    for (int f = 0; f < gains.upper().length; f++) {
      assertThat(score.mse()[f]).isCloseTo(gains.upper()[f], within(4 * score.standardError()[f]));
    }
  }

  /** Beside the edge the error is least, and a lag in the truth or the board's steps is most. */
  @Test
  void anOutputBesideAMovingEdgeKeepsItsBound() {
    String text =
        """
        rate = 0.005
        sensor.far = {reads = "T", at = 0.15, noise_sd = 0.05}
        output.near = {value = "T", at = 0.02}
        [field.T]
        grid = 11
        size = 0.2
        diffusion = 1e-4
        boundary = {left = {fixed = "30 + 10*sin(t/600)"}}
        noise = 0.02
        correlation_length = 0.05
        initial = 30
        """;
    Gains gains = design(text).gains();
    Score score =
        new FieldMonteCarlo(gains.model(), gains.field().stepping(), new Horizon(200), 40, 1)
            .run(List.of(gains), share -> {})
            .get(0)
            .score();
    double sd = FieldCertificate.outputErrors(gains.model(), gains.field())[0];
    assertThat(score.mse()[1]).isCloseTo(sd * sd, within(4 * score.standardError()[1]));
  }

  @Test
  void passesAndDoublingAgree() {
    ModalSystem system =
        new FieldDesigner(model(plate("five"), "[21, 21]", "[13, 13]")).fields().system;
    double[][] passed = SteadyCovariance.optimal(system, 0.9).orElseThrow();
    double[][] doubled = SteadyCovariance.optimal(system, 1).orElseThrow();
    assertThat(LargeMatrices.largest(LargeMatrices.add(passed, -1, doubled)))
        .isLessThan(1e-8)
        .isPositive();
  }

  @Test
  void aGridTooLargeToCertifySaysSo() {
    FieldDesign design = design(plate("four") + "[filter]\nmodes = 5", "[21, 21]", "[101, 101]");
    assertThat(design.field().upper()).containsExactly(Double.NaN);
    assertThat(design.field().lower()).containsExactly(Double.NaN);
    assertThat(new FieldCertificate(design).text())
        .contains("Not certified", "estimated")
        .doesNotContain("at worst");
    // The error falls with the spacing: 0.2580, 0.2492 and 0.2448 for 11, 21 and 41 nodes.
    assertThat(rms(design)).isBetween(0.2403, 0.2448);
  }

  @Test
  void leftOutModesAddTheirOwnError() {
    Model model = model(plate("five"), "[21, 21]", "[13, 13]", "length = 0.05", "length = 0");
    LinearFields some =
        new LinearFields(
            model,
            new FieldSlopes(model),
            new FieldBasis(List.of(new GridModes(model.fields().get(0))), 8));
    double[][] gain =
        some.system.kalmanGain(SteadyCovariance.optimal(some.system, 1).orElseThrow());
    assertThat(rms(some, gain))
        .isCloseTo(rms(new FieldDesigner(model).design(FilterKind.SSKF)), withinPercentage(3));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "[21, 21]|[1000, 1000]|field.T.grid has 1000 nodes along an axis. Write a whole number from"
            + " 3 to 501",
        "[21, 21]|[300, 300]|makes 90000 values, and the limit is 50000. Use a coarser grid",
        "[21, 21]|[21, 21, 21]|one number for a rod, or two",
        "[21, 21]|[20.5, 21]|whole number",
        "size = [0.2, 0.2]|size = 0.2|for each axis of the grid",
        "at = [0.05, 0.05]|at = [5, 5]|sensor.p0.at lies outside the field, where x runs from 0 to"
            + " 0.2. Move it inside",
        "at = [0.1, 0.1]|at = [0.1, -0.01]|output.centre.at lies outside the field, where y runs",
        "at = [0.1, 0.1]||output.centre.at is missing",
        "at = [0.05, 0.05]|at = 0.05|must give x and y",
        "correlation_length = 0.05||correlation_length is missing",
        "diffusion = 1e-4|diffusion = -1|is negative",
        "diffusion = 1e-4|diffusion = 1e9|sub-steps in each tick",
        "noise = 0.2|noise = 0|probes would never be heeded",
        "\"insulated\"|\"open\"|is not a condition for an edge",
        "\"insulated\"|{ ambient = 20 }|is not a condition for an edge",
        "\"insulated\"|{ lft = \"insulated\" }|left",
        "reads = \"T\"|reads = \"T^2\"|must be linear in the fields",
        "noise_sd = 0.1|noise_sd = \"0.1 + t\"|must be constant",
        "noise_sd = 0.1|noise_sd = 0.1;every = 2|Lower the rate",
        "room = 20|room = 20;x = 1|name of a coordinate",
        "[output.centre]|[output.T_max]|a summary of field.T",
        "[input.heater]|[state.s];[input.heater]|does not go with [field]",
        "[input.heater]|[filter];kind = \"ekf\";[input.heater]|For a field use sskf, or reduced",
        "[input.heater]|[filter];decay = 0.1;[input.heater]|Use kappa",
        "(room - T)/300|0.2*T|no probe sees, so its error would grow for ever. Move a probe"
      })
  void refusalsNameTheCure(String was, String is, String message) {
    String text = edited(plate("four"), was, is == null ? "" : is.replace(';', '\n'));
    assertThatThrownBy(() -> Designer.design(model(text)))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(message);
  }

  @Test
  void aLargeGridNeedsModes() {
    FieldDesigner large = new FieldDesigner(model(plate("four"), "[21, 21]", "[101, 101]"));
    for (FilterKind kind : List.of(FilterKind.SSKF, FilterKind.REDUCED)) {
      assertThatThrownBy(() -> large.design(kind))
          .hasMessageContaining("10201 free values")
          .hasMessageContaining("modes = 10");
    }
  }

  @Test
  void aGrowingModeMustBeSeenAndKept() {
    String growing = edited(ROD, "(20 - T)/loss", "0.005*T", "boundary", "# boundary");
    assertThatThrownBy(() -> design(growing, "0.16", "0.25", "0.41", "0.25"))
        .hasMessageContaining("Move a probe");
    assertThatThrownBy(() -> design(growing + "[filter]\nmodes = 1"))
        .hasMessageContaining("Write 2 or more");
    assertThatThrownBy(() -> design(growing + "[filter]\nkappa = 0.001"))
        .hasMessageContaining("Raise kappa");
    assertThat(design(growing + "[filter]\nmodes = 2").field().upper()[0]).isPositive();
  }

  @Test
  void doubtfulModelsGetAWarning() {
    assertThat(FieldCertificate.warnings(model(ROD))).isEmpty();
    assertThat(FieldCertificate.warnings(model(ROD, "length = 0.1", "length = 0.01", "0.16", "0")))
        .satisfiesExactly(
            first -> assertThat(first).contains("less than the spacing"),
            second -> assertThat(second).contains("fixed edge"));
  }

  @Test
  void theGainsFileHoldsTheWholeDesign() {
    String text =
        GainsFile.format(
            design(WALL + "[output.o]\nvalue = \"wall*fluid - wall_mean\"\nat = 1").gains());
    assertThat(GainsFile.format(GainsFile.parse("gains", text))).isEqualTo(text);
  }
}
