package dev.steadygain.design.field;

import static dev.steadygain.design.field.FieldModels.ROD;
import static dev.steadygain.design.field.FieldModels.design;
import static dev.steadygain.design.field.FieldModels.edited;
import static dev.steadygain.design.field.FieldModels.model;
import static dev.steadygain.design.field.FieldModels.plate;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.sun.management.ThreadMXBean;
import dev.steadygain.filter.Fault;
import dev.steadygain.filter.FieldEstimate;
import dev.steadygain.filter.Filter;
import dev.steadygain.filter.FilterAccess;
import dev.steadygain.gains.Gains;
import dev.steadygain.gains.GainsFile;
import dev.steadygain.model.FilterKind;
import dev.steadygain.model.Model;
import dev.steadygain.simulation.RandomPath;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * The filter for fields as it runs: its start, its errors when samples are lost, and its guards.
 */
class FieldFilterTest {
  private static final double LOST = Double.NaN;
  private static final String SMALL_PLATE = edited(plate("five"), "[21, 21]", "[9, 7]");

  private static Filter filter(String text, String... pairs) {
    return Filter.fromGains(GainsFile.format(design(text, pairs).gains()));
  }

  private static void repeat(Filter filter, int times, double... samples) {
    for (int i = 0; i < times; i++) {
      filter.step(samples);
    }
  }

  private static boolean has(Filter filter, int channel, Fault fault) {
    return (filter.faults(channel) & fault.bit()) != 0;
  }

  /**
   * Carries the whole covariance beside the board, through lost samples, a dead probe and a gap.
   */
  @ParameterizedTest
  @CsvSource({"sskf, 1", "reduced, 1", "sskf, 0.7"})
  void theErrorsFollowLostSamples(String kind, double kappa) {
    Model model = model(SMALL_PLATE + "[filter]\nmodes = 3\nkappa = " + kappa);
    FieldDesigner designer = new FieldDesigner(model);
    Filter filter = Filter.of(designer.design(FilterKind.parse(kind)).gains());
    LinearFields fields = designer.fields();
    double[][] gain = LargeMatrices.scaled(kappa, designer.gain(FilterKind.parse(kind), 3));
    double[][] predicted = SteadyCovariance.of(fields.system, gain, 1).orElseThrow();
    SplittableRandom random = new SplittableRandom(1);
    double settled = Double.NaN;
    double largest = 0;
    for (int tick = 0; tick < 900; tick++) {
      double[] samples = {0, 20, 20, 20, 20, 20};
      double[][] used = LargeMatrices.copy(gain);
      for (int j = 0; j < 5; j++) {
        if (tick < 100 ? tick > 0 && random.nextInt(4) == 0 : tick < 200 ? j == 2 : tick < 600) {
          samples[1 + j] = LOST;
          Arrays.fill(used[j], 0);
        }
      }
      filter.step(samples);
      double[][] taps = fields.tapCovariance(fields.system.correct(predicted, used));
      assertThat(filter.outputSd(0))
          .as("centre at %d", tick)
          .isCloseTo(Math.sqrt(taps[3][3]), withinPercentage(1));
      assertThat(filter.outputSd(1))
          .as("mean at %d", tick)
          .isCloseTo(Math.sqrt(taps[0][0]), withinPercentage(1));
      predicted = fields.system.predict(predicted);
      settled = tick == 0 ? filter.outputSd(0) : settled;
      largest = Math.max(largest, filter.outputSd(0));
    }
    assertThat(largest).isGreaterThan(10 * settled);
    assertThat(filter.outputSd(0)).isEqualTo(settled);
  }

  @Test
  void whereTheBoardCannotFollowThemTheyAreUnknownUntilSettled() {
    FieldDesign design =
        design(
            ROD,
            "rate = 0.2",
            "rate = 2e5",
            "1e-4",
            "100",
            "loss = 600",
            "loss = 6e-4",
            "0.05",
            "50");
    assertThat(design.caveats()).singleElement().asString().contains("_sd columns are empty");
    Filter filter = Filter.of(design.gains());
    filter.step(new double[] {20, 20});
    assertThat(filter.outputSd(0)).isCloseTo(0.163017, within(2e-6));
    filter.step(new double[] {20, LOST});
    repeat(filter, (int) design.field().settling() - 1, 20, 20);
    assertThat(filter.outputSd(0)).isNaN();
    filter.step(new double[] {20, 20});
    assertThat(filter.outputSd(0)).isCloseTo(0.163017, within(2e-6));
  }

  @Test
  void aFieldWithNoInitialValueStartsFromItsProbes() {
    Filter filter = filter(SMALL_PLATE, "initial = \"room\"", "");
    filter.step(new double[] {0, LOST, LOST, LOST, LOST, LOST});
    assertThat(has(filter, 1, Fault.WAITING)).isTrue();
    assertThat(FilterAccess.isDetermined(filter, 0)).isFalse();
    filter.step(new double[] {0, 55, 55, LOST, 55, 55});
    assertThat(FilterAccess.isDetermined(filter, 0)).isTrue();
    assertThat(filter.field("T").value(8, 6)).isCloseTo(55, within(1e-9));
    assertThat(filter.outputSd(0)).as("the shape is not known yet").isNaN();
    repeat(filter, 100, 0, 55, 55, 55, 55, 55);
    assertThat(filter.outputSd(0)).isBetween(0.05, 0.2);
  }

  @Test
  void anUncertainStartWidensTheErrors() {
    Filter sure = filter(ROD);
    Filter unsure = filter(ROD, "initial = 20", "initial = 20\ninitial_sd = 5");
    for (Filter filter : List.of(sure, unsure)) {
      filter.step(new double[] {LOST, LOST});
    }
    assertThat(Math.pow(unsure.outputSd(0), 2) - Math.pow(sure.outputSd(0), 2))
        .isCloseTo(25, withinPercentage(1));
    repeat(sure, 200, 20, 20);
    repeat(unsure, 200, 20, 20);
    assertThat(unsure.outputSd(0)).isEqualTo(sure.outputSd(0));
  }

  @Test
  void aGateRejectsAnOutlierAndBelievesALastingChange() {
    Filter filter = filter(SMALL_PLATE + "[filter]\ngate = 5");
    repeat(filter, 5, 0, 20, 20, 20, 20, 20);
    filter.step(new double[] {0, 20, 20, 85, 20, 20});
    assertThat(has(filter, 3, Fault.REJECTED)).isTrue();
    assertThat(filter.outputValue(0)).isCloseTo(20, within(1e-9));
    repeat(filter, 4, 0, 40, 40, 40, 40, 40);
    assertThat(has(filter, 3, Fault.RESTARTED)).isTrue();
    repeat(filter, 100, 0, 40, 40, 40, 40, 40);
    assertThat(filter.ok()).isTrue();
    assertThat(filter.outputValue(0)).isCloseTo(40, within(0.1));
  }

  @Test
  void noSampleMakesAnEstimateNaN() {
    Filter filter = filter(ROD, "(20 - T)/loss", "(20 - T)/loss - 1e-6*T^2");
    for (double wild : new double[] {-1e29, 1e29, Double.POSITIVE_INFINITY, Double.MIN_VALUE}) {
      for (int i = 0; i < 20; i++) {
        filter.step(new double[] {wild, -wild});
        assertThat(IntStream.range(0, 4).mapToDouble(filter::outputValue))
            .allMatch(Double::isFinite);
      }
    }
    repeat(filter, 300, 50, 30);
    assertThat(filter.outputValue(0)).isBetween(30.0, 50.0);
  }

  @Test
  void anEndlessGapEndsQuicklyAndTheProbesStartTheFieldAgain() {
    Filter filter = filter(SMALL_PLATE, "[9, 7]", "[5, 5]");
    filter.step(new double[] {0, 20, 20, 20, 20, 20});
    filter.skip(Long.MAX_VALUE / 2);
    assertThat(has(filter, 1, Fault.WAITING)).isTrue();
    filter.step(new double[] {0, 70, 70, 70, 70, 70});
    assertThat(filter.outputValue(0)).isCloseTo(70, within(1e-9));
  }

  @Test
  void outputsCombinePointsSummariesAndEachOther() {
    Filter filter =
        filter(
            ROD
                + """
                [output.fahrenheit]
                value = "T*9/5 + 32"
                at = 0.25
                [output.next]
                value = "T"
                at = 0.275
                [output.slope]
                value = "(next - middle)/0.025"
                [output.span]
                value = "T_max - T_min"
                [output.where]
                value = "x"
                at = 0.3
                """);
    repeat(filter, 50, 50, 30);
    FieldEstimate rod = filter.field("T");
    assertThat(filter.outputs())
        .containsExactly(
            "middle", "fahrenheit", "next", "slope", "span", "where", "T_mean", "T_min", "T_max");
    assertThat(filter.outputValue(1)).isCloseTo(rod.value(10, 0) * 1.8 + 32, within(1e-12));
    assertThat(filter.outputSd(1)).isCloseTo(1.8 * rod.settledSd(10, 0), within(1e-12));
    assertThat(filter.outputValue(3))
        .isCloseTo((rod.value(11, 0) - rod.value(10, 0)) / 0.025, within(1e-9));
    assertThat(filter.outputSd(3))
        .as("neighbours err together")
        .isBetween(1e-3, 0.3 * filter.outputSd(0) / 0.025);
    assertThat(filter.outputValue(4)).isEqualTo(80 - filter.outputValue(7));
    assertThat(filter.outputSd(4)).isNaN();
    assertThat(filter.outputValue(5)).isEqualTo(0.3);
    assertThat(filter.outputValue(6))
        .isCloseTo(
            IntStream.range(0, 21).mapToDouble(i -> rod.value(i, 0)).average().orElseThrow(),
            within(1e-12));
  }

  @ParameterizedTest
  @CsvSource({"after, false", "before, true"})
  void anEdgeFollowsItsInput(String covers, boolean atOnce) {
    Filter filter =
        filter(ROD + "[input.oven]\ncovers = \"" + covers + "\"", "fixed = 80", "fixed = \"oven\"");
    filter.step(new double[] {20, LOST, LOST});
    filter.step(new double[] {90, LOST, LOST});
    assertThat(filter.field("T").value(0, 0)).isEqualTo(90);
    assertThat(filter.field("T").value(1, 0) > 21).isEqualTo(atOnce);
  }

  @Test
  void kappaIsTunedDownWhereTheNoiseIsOverstated() {
    Filter filter = filter(ROD + "[filter]\nkappa = \"adaptive\"");
    for (String noise : List.of("0.05", "0.005")) {
      RandomPath path =
          RandomPath.of(
              design(
                      ROD,
                      "noise = 0.05",
                      "noise = " + noise,
                      "initial = 20",
                      "initial = \"80 - 100*x\"")
                  .gains());
      path.start(1, 0);
      filter.reset();
      for (int tick = 0; tick < 300; tick++) {
        path.advance();
      }
      filter.skip(300);
      for (int tick = 0; tick < 5000; tick++, path.advance()) {
        filter.step(path.samples());
      }
      assertThat(filter.kappa(0)).isCloseTo(noise.equals("0.05") ? 0.95 : 0.6, within(0.05));
    }
  }

  @Test
  void aSnapshotGoesOnWithTheSameBits() {
    Gains gains = design(SMALL_PLATE).gains();
    Filter first = Filter.of(gains);
    Filter second = Filter.of(gains);
    repeat(first, 7, 0.5, 21, LOST, 23, 24, 25);
    double[] saved = new double[FilterAccess.snapshotSize(first)];
    FilterAccess.save(first, saved, 0);
    FilterAccess.restore(second, saved, 0);
    for (int tick = 0; tick < 3; tick++) {
      assertThat(second.outputValue(0)).isEqualTo(first.outputValue(0));
      assertThat(second.outputSd(0)).isEqualTo(first.outputSd(0));
      repeat(first, 1, 1, 22, 22, 22, 22, 22);
      repeat(second, 1, 1, 22, 22, 22, 22, 22);
    }
    FilterAccess.resume(second, saved, 3600);
    assertThat(second.outputSd(0)).isNaN();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "rate = 1|rate = 1",
        "rate = 1|rate = 0.02",
        "(room - T)/300|(room - T)/300 + 0.01*sin(T + t)"
      })
  void neitherTheFilterNorTheTruthAllocates(String was, String is) {
    Gains gains = design(SMALL_PLATE + "[filter]\ngate = 4\nkappa = \"adaptive\"", was, is).gains();
    Filter filter = Filter.of(gains);
    FieldEstimate plate = filter.field("T");
    RandomPath path = RandomPath.of(gains);
    path.start(0, 0);
    ThreadMXBean meter = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    long[] allocated = new long[6];
    double sum = 0;
    for (int round = 0; round < allocated.length; round++) {
      long before = meter.getCurrentThreadAllocatedBytes();
      for (int tick = 0; tick < 200; tick++, path.advance()) {
        path.samples()[2] += tick % 50 == 0 ? LOST : tick % 50 > 40 ? 1e3 : 0;
        filter.step(path.samples());
        sum += filter.outputValue(0) + plate.value(1, 1) + (filter.outputSd(0) > 0 ? 1 : 0);
      }
      allocated[round] = meter.getCurrentThreadAllocatedBytes() - before;
    }
    assertThat(sum).isFinite();
    // The JIT resolves a class's strings on this thread when it first compiles it.
    assertThat(allocated).contains(0);
  }
}
