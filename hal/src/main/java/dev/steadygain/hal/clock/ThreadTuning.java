package dev.steadygain.hal.clock;

import dev.steadygain.hal.HardwareException;
import dev.steadygain.hal.SettingsException;
import dev.steadygain.hal.linux.Libc;
import dev.steadygain.hal.linux.NativeBuffer;

/**
 * Linux scheduling options for the calling thread. Threads that it starts later inherit its CPU and
 * timer slack, so start those first. A value out of range throws {@link SettingsException}, and a
 * refusal by the system {@link HardwareException}.
 */
public final class ThreadTuning {
  private static final int SCHED_FIFO = 1;
  private static final int SCHED_RESET_ON_FORK = 0x4000_0000;
  private static final int PR_SET_TIMERSLACK = 29;
  private static final int MAX_CPUS = 1024;

  private ThreadTuning() {}

  /** Runs this thread under {@code SCHED_FIFO}, at a priority from 1 to 99. */
  public static void realTimePriority(int priority) {
    if (priority < 1 || priority > 99) {
      throw new SettingsException(
          "priority", "priority is " + priority + ": give one from 1 to 99");
    }
    NativeBuffer parameters = new NativeBuffer(Integer.BYTES);
    parameters.bytes().putInt(0, priority);
    if (Libc.setScheduler(SCHED_FIFO | SCHED_RESET_ON_FORK, parameters) < 0) {
      throw new HardwareException(
          "cannot take real-time priority "
              + priority
              + " ("
              + Libc.describe(Libc.errno())
              + "): add the line \""
              + System.getProperty("user.name")
              + " - rtprio 99\" to /etc/security/limits.conf and log in again, or give a service"
              + " LimitRTPRIO=99, or a container the capability SYS_NICE");
    }
  }

  /** Keeps this thread on one CPU, numbered from 0. */
  public static void pinToCpu(int cpu) {
    if (cpu < 0 || cpu >= MAX_CPUS) {
      throw noSuchCpu(cpu);
    }
    NativeBuffer mask = new NativeBuffer(MAX_CPUS / 8);
    mask.bytes().put(cpu / 8, (byte) (1 << (cpu % 8)));
    if (Libc.setAffinity(mask) < 0) {
      int errno = Libc.errno();
      throw errno == Libc.EINVAL
          ? noSuchCpu(cpu)
          : new HardwareException(
              "cannot pin to CPU " + cpu + " (" + Libc.describe(errno) + "): run without pinning");
    }
  }

  /** Sets how late the kernel may wake this thread to save power. Its default is 50,000 ns. */
  public static void timerSlack(int nanos) {
    if (nanos < 1) {
      throw new SettingsException(
          "timer_slack", "timer slack is " + nanos + " ns: give at least 1");
    }
    Libc.load();
    if (Libc.prctl(PR_SET_TIMERSLACK, nanos) < 0) {
      throw new HardwareException(
          "cannot set the timer slack (" + Libc.describe(Libc.errno()) + "): run without it");
    }
  }

  private static SettingsException noSuchCpu(int cpu) {
    return new SettingsException(
        "cpu",
        "CPU "
            + cpu
            + " is not available: give one that `grep Cpus_allowed_list /proc/self/status` lists");
  }
}
