package dev.steadygain.device;

import dev.steadygain.hal.clock.Clock;
import dev.steadygain.hal.clock.ThreadTuning;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that set how a loop keeps time. */
public final class TimingOptions {
  @Option(
      names = "--low-power",
      description = "Sleep right up to each tick: little CPU, but tens of microseconds late.")
  private boolean lowPower;

  @Option(
      names = "--priority",
      paramLabel = "N",
      description = "Run the loop at real-time priority N, from 1 to 99.")
  private @Nullable Integer priority;

  @Option(names = "--cpu", paramLabel = "N", description = "Keep the loop on CPU N, from 0.")
  private @Nullable Integer cpu;

  public Clock clock() {
    return lowPower ? Clock.lowPower() : Clock.precise();
  }

  /** Applies the options to the calling thread. Start other threads first, or they inherit them. */
  public void tuneThisThread() {
    if (cpu != null) {
      ThreadTuning.pinToCpu(cpu);
    }
    if (priority != null) {
      ThreadTuning.realTimePriority(priority);
    }
  }
}
