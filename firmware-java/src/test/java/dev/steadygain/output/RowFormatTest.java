package dev.steadygain.output;

import static org.assertj.core.api.Assertions.assertThat;

import dev.steadygain.acquisition.Frontend;
import dev.steadygain.cli.device.Walks;
import dev.steadygain.gains.Gains;
import dev.steadygain.loop.Loop;
import dev.steadygain.loop.VirtualClock;
import org.junit.jupiter.api.Test;

class RowFormatTest {
  @Test
  void outputsFollowTheStatesAndAreEmptyWhereUndefined() {
    Gains gains = Walks.one(1, "[output.root]\nvalue = \"sqrt(level)\"");
    Lines lines = new Lines(gains.model());
    Frontend frontend = (tick, samples, faults) -> samples[0] = tick == 0 ? 8 : -12;
    new Loop(gains, frontend, new VirtualClock(), lines).run(2);

    assertThat(Row.columns(gains.model()))
        .containsExactly("time", "probe", "level", "root", "level_sd", "root_sd", "status");
    assertThat(lines.all()).containsExactly("0,8,4,2,1,0.25,ok", "1,-12,-4,,1,,ok");
  }
}
