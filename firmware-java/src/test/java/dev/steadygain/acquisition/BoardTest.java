package dev.steadygain.acquisition;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.steadygain.cli.device.Walks;
import dev.steadygain.error.InputException;
import dev.steadygain.gains.Gains;
import dev.steadygain.hal.Dac;
import dev.steadygain.hal.source.ReadStatus;
import dev.steadygain.hal.source.Source;
import dev.steadygain.loop.Loop;
import dev.steadygain.loop.VirtualClock;
import dev.steadygain.output.Lines;
import dev.steadygain.output.Status;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.IntPredicate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BoardTest {
  private static final String DAC = "[dac]\nchip = \"mcp4922\"\nvref = 4.096\nwrites = \"level\"\n";
  private static final String PAIR =
      """
      rate = 100
      state.x = {noise = 1, initial = 0, initial_sd = 1}
      state.y = {noise = 1, initial = 0, initial_sd = 1}
      sensor.a = {reads = "x", noise_sd = 1, channel = 4}
      sensor.b = {reads = "y", noise_sd = 1, channel = 7, convert = "10*volts"}
      """
          + Walks.MCP3008;

  private final List<Integer> readAt = new ArrayList<>();
  private final List<Integer> reopenedAt = new ArrayList<>();
  private final List<String> written = new ArrayList<>();
  private final List<String> closed = new ArrayList<>();
  private IntPredicate dacWorks = tick -> true;
  private Lines lines;
  private Loop loop;

  /** Runs on an ADC whose inputs are at 2 V, and whose outcomes go by tick and channel. */
  private void run(Gains gains, int ticks, BiFunction<Integer, Integer, ReadStatus> script) {
    lines = new Lines(gains.model());
    try (Board board = new Board(gains, new ScriptedAdc(script), new ScriptedDac())) {
      loop = new Loop(gains, board, new VirtualClock(), lines);
      loop.run(ticks);
    }
  }

  @Test
  void aDeadBusGoesStaleIsRetriedWithBackOffAndRecovers() {
    run(
        Walks.one(100, Walks.MCP3008),
        500,
        (tick, channel) -> tick < 10 || tick >= 400 ? ReadStatus.OK : ReadStatus.BUS_ERROR);

    assertThat(readAt.stream().filter(tick -> tick >= 10 && tick <= 440))
        .containsExactly(10, 11, 12, 13, 15, 19, 27, 43, 75, 139, 239, 339, 439, 440);
    assertThat(reopenedAt).containsExactly(13, 15, 19, 27, 43, 75, 139, 239, 339, 439);
    assertThat(lines.statuses().subList(0, 10)).containsOnly("ok");
    assertThat(lines.statuses().subList(10, 14)).containsOnly("missing bus-error");
    assertThat(lines.statuses().subList(14, 439)).containsOnly("missing stale bus-error");
    assertThat(lines.statuses().subList(439, 500)).containsOnly("ok");
    double[] sd = lines.numbers(3);
    for (int tick = 9; tick < 439; tick++) {
      assertThat(sd[tick]).isCloseTo(Math.sqrt(tick - 8), within(1e-12));
    }
    assertThat(lines.numbers(2)[438]).isEqualTo(2 - 2.0 / 1024);
    assertThat(sd[499]).isEqualTo(1);
    assertThat(loop.faults().count(0, Status.BUS_ERROR)).isEqualTo(429);
  }

  @ParameterizedTest
  @CsvSource({
    "BUS_ERROR, '0.01,,1,1.4142135623730951,missing bus-error'",
    "MISO_STUCK_HIGH, '0.01,,1,1.4142135623730951,missing miso-high'",
    "NOT_FRESH, '0.01,,1,1.4142135623730951,missing not-fresh'",
    "CHIP_RESET, '0.01,,1,1.4142135623730951,missing chip-reset'",
    "RAIL, '0.01,2,1.5,1,rail'"
  })
  void aGlitchCostsOnlyItsOwnTick(ReadStatus outcome, String row) {
    run(Walks.one(100, Walks.MCP3008), 3, (tick, channel) -> tick == 1 ? outcome : ReadStatus.OK);

    assertThat(lines.all().get(1)).isEqualTo(row);
    assertThat(lines.statuses().get(2)).isEqualTo("ok");
    assertThat(reopenedAt).isEmpty();
  }

  @Test
  void oneDeadChannelDoesNotCostTheOtherASample() {
    run(Walks.of(PAIR), 50, (tick, channel) -> channel == 0 ? ReadStatus.BUS_ERROR : ReadStatus.OK);

    assertThat(lines.numbers(2)).hasSize(50).containsOnly(20);
    assertThat(lines.statuses().get(49)).isEqualTo("missing:a stale:a bus-error:a");
    assertThat(Wiring.of(Walks.of(PAIR).model()).requireAdc().pins()).containsExactly("4", "7");
  }

  @Test
  void aVoltageOutsideTheDomainOfConvertIsALostSample() {
    run(
        Walks.one(100, "convert = \"log(1 - volts)\"\n" + Walks.MCP3008),
        1,
        (t, c) -> ReadStatus.OK);

    assertThat(lines.all()).singleElement().asString().startsWith("0,,0,").endsWith(",missing");
  }

  @Test
  void eachEstimateGoesOutOnTheDacAndBothConvertersAreClosed() {
    run(Walks.one(100, Walks.MCP3008 + DAC), 3, (tick, channel) -> ReadStatus.OK);

    assertThat(written).containsExactly("0:1000", "0:1500", "0:1750");
    assertThat(closed).containsExactly("adc", "dac");
  }

  @Test
  void aFailedDacWriteIsFlaggedAndCostsNoSample() {
    dacWorks = tick -> tick != 1;
    run(Walks.one(100, Walks.MCP3008 + DAC), 4, (tick, channel) -> ReadStatus.OK);

    assertThat(lines.statuses()).containsExactly("ok", "ok", "dac-error", "ok");
    assertThat(lines.numbers(2)).containsExactly(1, 1.5, 1.75, 1.875);
  }

  @Test
  void tooHighARateIsRefusedWithTheHighest() {
    Board.check(Walks.one(56_250, Walks.MCP3008));

    assertThatThrownBy(() -> Board.check(Walks.one(56_251, Walks.MCP3008)))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("at most 56250 samples a second");
    assertThatThrownBy(() -> Board.check(Walks.of(PAIR.replace("rate = 100", "rate = 30000"))))
        .hasMessageContainingAll("2 channels", "at most 28120");
  }

  @Test
  void missingWiringIsRefusedWithTheCure() {
    assertThatThrownBy(() -> Board.check(Walks.one(100, ""))).hasMessageContaining("--adc sim");
    assertThatThrownBy(() -> Board.check(Walks.of(PAIR.replace(", channel = 7", ""))))
        .hasMessageContaining("channel = 1");
    assertThatThrownBy(() -> Board.check(Walks.of(PAIR.replace("mcp3008", "mcp3004"))))
        .hasMessageContaining("mcp3004 has no channel 4");
  }

  private final class ScriptedAdc implements Source {
    private final BiFunction<Integer, Integer, ReadStatus> script;

    ScriptedAdc(BiFunction<Integer, Integer, ReadStatus> script) {
      this.script = script;
    }

    @Override
    public void read(double[] volts, ReadStatus[] outcomes) {
      readAt.add((int) loop.ticks());
      for (int i = 0; i < volts.length; i++) {
        outcomes[i] = script.apply((int) loop.ticks(), i);
        volts[i] = outcomes[i].hasValue() ? 2 : Double.NaN;
      }
    }

    @Override
    public boolean reopen() {
      return reopenedAt.add((int) loop.ticks());
    }

    @Override
    public void close() {
      closed.add("adc");
    }
  }

  private final class ScriptedDac implements Dac {
    @Override
    public boolean write(int channel, int code) {
      written.add(channel + ":" + code);
      return dacWorks.test((int) loop.ticks());
    }

    @Override
    public boolean reopen() {
      return true;
    }

    @Override
    public void close() {
      closed.add("dac");
    }
  }
}
