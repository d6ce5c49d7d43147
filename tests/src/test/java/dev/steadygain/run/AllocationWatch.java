package dev.steadygain.run;

import com.sun.management.ThreadMXBean;
import dev.steadygain.cli.device.DeviceMain;
import java.io.File;
import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.concurrent.locks.LockSupport;

/**
 * Runs the device program, and prints what each of its threads allocates while {@code run.csv}
 * grows from 50 kB to 1 MB. Then it ends the run.
 */
public final class AllocationWatch {
  private AllocationWatch() {}

  public static void main(String[] arguments) {
    ThreadMXBean meter = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    new Thread(() -> watch(meter)).start();
    DeviceMain.main(arguments);
  }

  private static void watch(ThreadMXBean meter) {
    awaitBytes(50_000);
    List<Thread> threads =
        Thread.getAllStackTraces().keySet().stream()
            .filter(thread -> thread.getName().matches("main|steadygain-output"))
            .toList();
    long[] ids = threads.stream().mapToLong(Thread::getId).toArray();
    long[] before = meter.getThreadAllocatedBytes(ids);
    awaitBytes(1_000_000);
    long[] after = meter.getThreadAllocatedBytes(ids);
    for (int i = 0; i < ids.length; i++) {
      // Starting up allocates, so a meter that reads 0 in all is not working.
      System.out.println(
          threads.get(i).getName() + " " + (before[i] > 0 ? after[i] - before[i] : -1));
    }
    System.exit(0);
  }

  private static void awaitBytes(long bytes) {
    File recording = new File("run.csv");
    while (recording.length() < bytes) {
      LockSupport.parkNanos(5_000_000);
    }
  }
}
