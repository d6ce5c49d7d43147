package dev.steadygain.acquisition;

import static org.assertj.core.api.Assertions.assertThat;

import dev.steadygain.cli.device.Walks;
import dev.steadygain.filter.Filter;
import dev.steadygain.gains.Gains;
import dev.steadygain.hal.Dac;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class DacWriterTest {
  @Test
  void anOutputGoesOutOnceItHasAValue() {
    Gains gains =
        Walks.one(
            100,
            """
            [output.root]
            value = "sqrt(level)"
            [dac]
            chip = "mcp4922"
            vref = 4.096
            writes = "root"
            """);
    Wiring wiring = Wiring.of(gains.model());
    List<Integer> codes = new ArrayList<>();
    Dac dac =
        new Dac() {
          @Override
          public boolean write(int channel, int code) {
            return codes.add(code);
          }

          @Override
          public boolean reopen() {
            return true;
          }

          @Override
          public void close() {}
        };
    DacWriter writer = new DacWriter(gains, wiring.writes(), wiring.dac(), dac);
    Filter filter = Filter.of(gains);

    // The level is -1, which has no root, and then 4.
    for (double sample : new double[] {-2, 9}) {
      filter.step(sample);
      writer.write(filter);
    }

    assertThat(codes).containsExactly(2000);
  }
}
