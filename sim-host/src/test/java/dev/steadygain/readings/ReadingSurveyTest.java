package dev.steadygain.readings;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ReadingSurveyTest {
  private final Random random = new Random(1);

  private static ReadingSurvey of(int rows, IntToDoubleFunction reading) {
    ReadingSurvey survey = new ReadingSurvey();
    for (int k = 0; k < rows; k++) {
      survey.add(k / 10.0, reading.applyAsDouble(k));
    }
    return survey;
  }

  private double noisy(double level, double sd, double step) {
    return Math.rint((level + sd * random.nextGaussian()) / step) / (1 / step);
  }

  private static List<Double> codes(ReadingSurvey survey) {
    return survey.errorCodes().stream().map(ErrorCode::value).toList();
  }

  private static void assertPlain(ReadingSurvey survey) {
    assertThat(survey.errorCodes()).isEmpty();
    assertThat(survey.heldFor()).isOne();
    assertThat(survey.spacing()).isOne();
    assertThat(survey.stuck()).isNull();
    assertThat(survey.period()).isZero();
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.001, 0.1, 0.5, 1, 2, 4})
  void findsNothingInNoiseHoweverCoarselyItIsRead(double step) {
    for (int log = 0; log < 40; log++) {
      assertPlain(of(30 + 25 * log, k -> noisy(k / 200.0, 1, step)));
    }
  }

  @Test
  void findsNothingInSignalsThatOnlyLookFaulty() {
    assertPlain(of(0, k -> 0));
    assertPlain(of(50, k -> 3.5));
    // A load that is switched off, a lamp that saturates a converter, and a swing between its
    // rails.
    assertPlain(of(2000, k -> k % 100 < 30 ? 0 : noisy(357, 1, 0.1)));
    assertPlain(of(2000, k -> k % 300 < 100 ? 1023 : noisy(300, 3, 1)));
    assertPlain(of(2000, k -> Math.abs(k / 50 % 2 * 1023 - Math.abs(noisy(0, 2, 1)))));
    // A rain gauge, spikes of no one size, and an encoder that moves and then rests.
    assertPlain(of(2000, k -> random.nextInt(30) == 0 ? 0.2 : 0));
    assertPlain(of(5000, k -> k % 20 == 7 ? noisy(140, 3, 1) : noisy(100, 1, 1)));
    assertPlain(of(2000, k -> Math.rint(3.3 * Math.min(k, 1000))));
  }

  @Test
  void aZeroThatLastsIsNoCodeThoughItHasOnlyOneRow() {
    ReadingSurvey survey = new ReadingSurvey();
    for (int k = 0; k < 200; k++) {
      survey.add(5 * k + 3600 * (k / 20), k % 20 == 19 ? 0 : noisy(2000, 5, 0.1));
    }
    assertThat(survey.errorCodes()).isEmpty();
  }

  @Test
  void countsErrorCodesThroughTheWholeOfALongLog() {
    ReadingSurvey survey =
        of(50_000, k -> k % 10_000 == 9000 ? 0 : k >= 49_000 ? -999 : noisy(120, 0.5, 0.1));
    assertThat(survey.errorCodes())
        .containsExactly(new ErrorCode(-999, 999, 4900.1), new ErrorCode(0, 5, 900));
    assertThat(survey.stuck()).isNull();
  }

  @Test
  void findsCodesThatAreCommonOrUnknownOrSideBySide() {
    assertThat(codes(of(500, k -> random.nextInt(4) == 0 ? 0 : noisy(80, 1, 0.1))))
        .containsExactly(0.0);
    assertThat(codes(of(500, k -> k % 50 == 9 ? 1187.3 : noisy(80, 1, 0.1))))
        .containsExactly(1187.3);
    assertThat(codes(of(500, k -> k == 70 ? -127 : k == 71 ? 85 : noisy(19, 0.05, 0.0625))))
        .containsExactlyInAnyOrder(-127.0, 85.0);
    assertThat(codes(of(500, k -> k % 100 == 70 ? -127 : 19))).containsExactly(-127.0);
  }

  @ParameterizedTest
  @CsvSource({
    "360,0,0,0.1",
    "360,0,0,1",
    "360,-180,3,0.1",
    "6.283185307179586,-3.141592653589793,0.05,0.001",
    "4096,0,35,1",
    "65536,-32768,900,1"
  })
  void findsTheTurnOfAnAngleOrACounter(double period, double low, double speed, double step) {
    ReadingSurvey survey =
        of(
            400,
            k -> {
              double angle = noisy(speed * k, period / 200, step);
              return angle - period * Math.floor((angle - low) / period);
            });
    assertThat(survey.period()).isEqualTo(period);
    assertThat(survey.wrapsAt()).isEqualTo(low);
    assertThat(survey.errorCodes()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "10,0.001,10",
    "2,0.001,2",
    "2.5,0.001,3",
    "1.5,0.001,2",
    "10,1,10",
    "7.5,1,8",
    "2,1,2"
  })
  void findsForHowLongSamplesAreHeld(double rows, double step, int expected) {
    double[] samples = random.doubles(2000).map(unused -> noisy(5, 0.6, step)).toArray();
    ReadingSurvey survey = of(2000, k -> samples[(int) (k / rows)]);
    assertThat(survey.heldFor()).isEqualTo(expected);
    assertThat(survey.stuck()).isNull();
  }

  @Test
  void findsTheSpacingOfASparseColumn() {
    assertThat(of(500, k -> k % 10 == 3 ? noisy(0, 1, 0.01) : Double.NaN).spacing()).isEqualTo(10);
  }

  @Test
  void findsWhenANoisySensorStuck() {
    StuckSpell spell = of(300, k -> k >= 100 && k < 250 ? 20.123 : noisy(20, 0.5, 0.001)).stuck();
    assertThat(spell).isNotNull();
    assertThat(spell.from()).isEqualTo(10);
    assertThat(spell.seconds()).isCloseTo(14.9, within(1e-9));
    assertThat(spell.limit()).isBetween(0.5, 2.0);
  }

  @ParameterizedTest
  @CsvSource({"0.0625,100", "0.3515625,100", "0.0322,100", "0.000125,1000000", "4,1", "0.01,100"})
  void findsTheStepOfAConverterBehindTheDigitsPrinted(double step, double printed) {
    ReadingSurvey survey =
        of(2000, k -> Math.rint(noisy(step * k / 50, 2 * step, step) * printed) / printed);
    assertThat(survey.resolution()).isCloseTo(step, withinPercentage(1));
  }

  @Test
  void takesNeitherARampNorFullPrecisionForSteps() {
    assertThat(of(500, k -> 25 * k).resolution()).isOne();
    assertThat(of(500, k -> random.nextGaussian()).resolution()).isZero();
  }

  @Test
  void aCreepingEncoderDwellsOnEachCountButIsNotHeld() {
    ReadingSurvey survey = of(60_000, k -> noisy(0.003 * k - 3 * Math.cos(k / 1600.0), 0.01, 0.35));
    assertPlain(survey);
    assertThat(survey.dwell()).isBetween(105, 125);
  }
}
