package dev.steadygain.acquisition;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.steadygain.cli.device.Walks;
import dev.steadygain.error.InputException;
import dev.steadygain.gains.Gains;
import dev.steadygain.hal.source.ReadStatus;
import dev.steadygain.hal.source.Source;
import dev.steadygain.output.Status;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Semaphore;
import java.util.function.BooleanSupplier;
import java.util.stream.LongStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The sources are scripted, and the tests tick as fast as they like. */
@Timeout(60)
class SeveralSourcesTest {
  private static final String TWO =
      """
      rate = 100
      state.x = {noise = 1, initial = 0, initial_sd = 1}
      state.y = {noise = 1, initial = 0, initial_sd = 1}
      sensor.a = {reads = "x", noise_sd = 1, from = "one.FIRST}
      sensor.b = {reads = "y", noise_sd = 1, from = "two.SECOND}
      """;

  private final double[] samples = new double[2];
  private final int[] faults = new int[2];
  private final List<String> warnings = new CopyOnWriteArrayList<>();
  private final Counter first = new Counter();
  private final Counter second = new Counter();
  private Board board;
  private long tick;

  /** Each chip has its keys, and each channel its closing quote and any keys after that. */
  private static Gains model(String one, String firstChannel, String two, String secondChannel) {
    return Walks.of(
        TWO.replace("FIRST", firstChannel).replace("SECOND", secondChannel)
            + "source.one = {"
            + one
            + "}\nsource.two = {"
            + two
            + "}\n");
  }

  private void open(String chip, String channel) {
    Gains gains = model("chip = 'mcp3008'", "0\"", "chip = '" + chip + "'", channel);
    Wiring wiring = Wiring.of(gains.model());
    List<Sampler> samplers =
        List.of(
            Board.sampler(wiring, wiring.sources().get(0), first, 100),
            Board.sampler(wiring, wiring.sources().get(1), second, 100));
    board = new Board(gains, samplers, null, 100, warnings::add);
  }

  @AfterEach
  void close() {
    second.permits.release(1000);
    if (board != null) {
      board.close();
    }
  }

  private void tick() {
    board.sample(tick++, samples, faults);
  }

  private void tickUntil(BooleanSupplier done) throws InterruptedException {
    for (tick(); !done.getAsBoolean(); tick()) {
      Thread.sleep(1);
    }
  }

  @Test
  void aBlockedReadCostsNoTickAndEachReadingIsUsedOnce() throws Exception {
    second.permits.drainPermits();
    open("ds18b20", "temperature\", every = 75");

    List<Double> used = new ArrayList<>();
    for (int reading = 1; reading <= 3; reading++) {
      for (int i = 0; i < 200; i++) {
        tick();
        assertThat(samples[0]).isPositive();
        assertThat(samples[1]).isNaN();
        assertThat(faults).containsOnly(0);
      }
      second.permits.release();
      tickUntil(() -> !Double.isNaN(samples[1]));
      used.add(samples[1]);
    }
    assertThat(used).containsExactly(1.0, 2.0, 3.0);
  }

  @Test
  void aFailingSourceIsRetriedAwayFromTheTickAndThenComesBack() throws Exception {
    open("mpu6050", "accel_x\"");
    second.outcome = ReadStatus.BUS_ERROR;
    for (int i = 0; i < 3; i++) {
      tick();
    }
    second.permits.drainPermits();

    for (int i = 0; i < 200; i++) {
      tick();
      assertThat(faults).containsExactly(0, Status.BUS_ERROR.bit());
    }

    second.outcome = ReadStatus.OK;
    second.permits.release(1_000_000);
    tickUntil(() -> faults[1] == 0 && Thread.currentThread().equals(second.reader));
    assertThat(samples[1]).isPositive();
  }

  @Test
  void aQuickChipIsReadOnlyWhenItsChannelIsDueOrOverdue() {
    open("mpu6050", "accel_x\", every = 4");

    List<Long> sampled = new ArrayList<>();
    for (long now : new long[] {0, 1, 2, 3, 4, 5, 9, 10, 11, 12}) {
      board.sample(now, samples, faults);
      assertThat(faults).containsOnly(0);
      if (!Double.isNaN(samples[1])) {
        sampled.add(now);
      }
    }
    assertThat(sampled).containsExactly(0L, 4L, 9L, 12L);
    assertThat(samples[1]).isEqualTo(4);
  }

  @Test
  void aSourceSlowerThanItsModelIsNamedWithTheEveryThatFits() {
    open("hx711", "counts\"");
    for (int i = 0; i < 200; i++) {
      second.outcome = i % 10 == 0 ? ReadStatus.OK : ReadStatus.NOT_FRESH;
      tick();
    }
    board.close();

    assertThat(faults[1]).isEqualTo(Status.NOT_FRESH.bit());
    assertThat(warnings)
        .containsExactly(
            "two gives a new reading every 100 ms, and the period is 10 ms. Give b every = 10, or"
                + " lower the rate.");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          chip='ads1115'            | 0       | chip='ads1015'                 | 0       | address is 0x48, which source.one has
          chip='mpu6050'            | accel_x | chip='mpu9250'                 | accel_x | address is 0x68, which source.one has
          chip='mcp3008'            | 0       | chip='mcp3208'                 | 0       | chip_select is 0, which source.one has: write 1
          chip='hx711'              | counts  | chip='mcp3008', chip_select=1  | 0       | source.one is on SPI bus 0 too, and the hx711 needs a bus to itself
          chip='lines', device='-'  | 1       | chip='lines', device='-'       | 2       | which source.one has
          """)
  void aClashNamesBothSources(
      String one, String firstChannel, String two, String secondChannel, String complaint) {
    assertThatThrownBy(() -> Board.check(model(one, firstChannel + '"', two, secondChannel + '"')))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("source.two.", complaint);
  }

  @Test
  void theSameChipSelectOnAnotherBusIsNoClashAndASlowChipBesideOthersLimitsNoRate() {
    Board.check(model("chip = 'mcp3008'", "0\"", "chip = 'mcp3008', bus = 1", "0\""));
    Gains gains = model("chip = 'mcp3008'", "0\"", "chip = 'ads1115', data_rate = 8", "0-1\"");

    assertThat(Wiring.of(gains.model()).highestRate()).isEqualTo(56_250);
  }

  @Test
  void aWrongChannelOrKeyNamesWhatToWrite() {
    assertThatThrownBy(
            () -> Board.check(model("chip = 'mpu6050'", "gyro\"", "chip = 'hx711'", "counts\"")))
        .hasMessageContainingAll("sensor.a.from", "gyro_y or gyro_z");
    assertThatThrownBy(
            () -> Board.check(model("chip = 'ads1115'", "1-2\"", "chip = 'hx711'", "counts\"")))
        .hasMessageContaining("0-1, 0-3, 1-3 or 2-3");
    assertThatThrownBy(
            () ->
                Board.check(
                    model("chip = 'ads1115'", "0\"", "chip = 'hx711', baud = 9600", "counts\"")))
        .hasMessageContainingAll("source.two.baud", "does not apply to hx711");
    assertThatThrownBy(() -> Board.check(Walks.one(100, "[source.imu]\nchip = 'mpu6050'")))
        .hasMessageContainingAll("sensor.probe.from", "\"imu.CHANNEL\"");
  }

  @ParameterizedTest
  @CsvSource({
    "hx711, counts, 1",
    "ds18b20, temperature, 0.0625",
    "ads1115, 0-1, 0.000125",
    "mpu6050, accel_z, 0.00239420166015625",
    "hwmon, in1, 0",
    "lines, 1, 0"
  })
  void simulationStandsInForEverySourceWithItsSteps(String chip, String channel, double step) {
    String device = step == 0 ? ", device = 'absent'" : "";
    SimulatedBoard simulated =
        new SimulatedBoard(
            model("chip = 'iio'", "pressure\"", "chip = '" + chip + "'" + device, channel + '"'),
            1);
    simulated.check();

    for (int now = 0; now < 20; now++) {
      simulated.sample(now, samples, faults);
      assertThat(samples[0]).isEqualTo(simulated.plant().samples()[0]);
      double expected =
          step == 0 ? simulated.plant().samples()[1] : Math.round(samples[1] / step) * step;
      assertThat(samples[1]).isFinite().isCloseTo(expected, within(1e-12));
    }
  }

  @ParameterizedTest
  @CsvSource({"50, 1", "95, 0", "200, 1", "100000, 0"})
  void aSenderThatKeepsAnotherRateIsNamedOnce(int sent, int expected) {
    SenderRate judge = new SenderRate(100);
    List<String> told = new ArrayList<>();
    for (long tenths = 0; tenths < 300; tenths++) {
      // It is unplugged from the tenth second to the fifteenth.
      long lines = sent * (Math.min(tenths, 100) + Math.max(0, tenths - 150)) / 10;
      Optional.ofNullable(judge.judge(lines, tenths * 100_000_000)).ifPresent(told::add);
    }

    assertThat(told)
        .hasSize(expected)
        .allMatch(warning -> warning.startsWith(" sends " + sent + " rows a second"));
  }

  @ParameterizedTest
  @CsvSource({"9, 0", "12, 1"})
  void aSilenceBeyondFiveReadingsAndFiveSecondsIsNamedOnce(int silentSeconds, int expected) {
    SourceSilence silence = new SourceSilence(1);
    assertThat(
            LongStream.range(0, 100)
                .mapToObj(second -> silence.judge(second / silentSeconds, 1))
                .filter(Objects::nonNull))
        .hasSize(expected)
        .allMatch(warning -> warning.startsWith(" has given no reading for 10 s"));
  }

  @Test
  void theTimeOfAReadLeavesOutItsRareDelays() {
    SourceHealth health = new SourceHealth();
    for (long nanos : new long[] {40_000_000, 1_700_000, 1_600_000, 9_000_000, 1_650_000}) {
      health.note(0, true, new double[1], new ReadStatus[] {ReadStatus.OK}, nanos);
    }
    assertThat(health.readSeconds()).isEqualTo(1e-9 * 1_700_000);
  }

  /** Gives 1, 2, 3 and so on, and blocks while it has no permit. */
  private static final class Counter implements Source {
    final Semaphore permits = new Semaphore(1_000_000);
    volatile ReadStatus outcome = ReadStatus.OK;
    volatile Thread reader;
    private int count;

    @Override
    public void read(double[] values, ReadStatus[] outcomes) {
      permits.acquireUninterruptibly();
      reader = Thread.currentThread();
      outcomes[0] = outcome;
      values[0] = outcomes[0].hasValue() ? ++count : Double.NaN;
    }

    @Override
    public boolean reopen() {
      return true;
    }

    @Override
    public void close() {}
  }
}
