package dev.steadygain.cli.device;

import dev.steadygain.gains.Gains;
import dev.steadygain.model.ModelFile;

/** Gains whose results can be worked out by hand: K = 1/2, P = 1, and P grows by 1 a lost tick. */
public final class Walks {
  public static final String MCP3008 = "[adc]\nchip = \"mcp3008\"\nvref = 4.096\n";

  private Walks() {}

  /** Returns one walk, {@code level}, read by {@code probe}. The rest of the file follows that. */
  public static Gains one(double rate, String rest) {
    return of(
        """
        rate = %s
        [state.level]
        noise = 1
        initial = 0
        initial_sd = 1
        [sensor.probe]
        reads = "level"
        noise_sd = 1
        %s
        """
            .formatted(rate, rest));
  }

  /** Takes each state of a model as such a walk, read by the sensor in the same place. */
  public static Gains of(String model) {
    return BenchmarkFilter.walks(ModelFile.parse("walk.toml", model).model());
  }
}
