package dev.steadygain.cli.device;

import dev.steadygain.hal.HardwareException;
import dev.steadygain.hal.clock.Clock;
import dev.steadygain.hal.clock.ThreadTuning;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that set how a loop keeps time. */
public final class TimingOptions {
  /** Linux pauses a real-time thread that never sleeps, so above this rate it spins for less. */
  private static final double BRIEF_SPIN_RATE = 2500;

  /** Beyond this there is no time to fall asleep and wake again. */
  private static final double SLEEPLESS_RATE = 10_000;

  private static final int TIMER_SLACK_NANOS = 1000;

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

  /** Returns the clock for a loop of so many ticks a second. */
  public Clock clock(double rate) {
    if (lowPower) {
      return Clock.lowPower();
    }
    boolean mustSleep = priority != null && rate > BRIEF_SPIN_RATE && rate <= SLEEPLESS_RATE;
    return mustSleep ? Clock.spinning((long) (0.5e9 / rate)) : Clock.precise();
  }

  /** Tells the listener if these options will cost ticks at this rate. */
  public void advise(double rate, Consumer<String> warnings) {
    if (priority != null && !lowPower && rate > SLEEPLESS_RATE) {
      warnings.accept(
          "Above 10 kHz the loop never sleeps, and Linux may pause such a real-time thread for 50"
              + " ms a second. Leave out --priority, or run: sudo sysctl"
              + " kernel.sched_rt_runtime_us=-1");
    }
  }

  /** Applies the options to the calling thread. Start other threads first, or they inherit them. */
  public void tuneThisThread() {
    if (cpu != null) {
      ThreadTuning.pinToCpu(cpu);
    }
    if (priority != null) {
      ThreadTuning.realTimePriority(priority);
    } else if (lowPower) {
      tightenTimer();
    }
  }

  private static void tightenTimer() {
    try {
      ThreadTuning.timerSlack(TIMER_SLACK_NANOS);
    } catch (HardwareException e) {
      // Nobody asked for this, and without it the loop only wakes 50 µs later.
    }
  }
}
