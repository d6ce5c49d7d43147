package dev.steadygain.emulator;

import com.sun.management.ThreadMXBean;
import dev.steadygain.acquisition.Wiring;
import dev.steadygain.hal.Dac;
import dev.steadygain.hal.DacSettings;
import dev.steadygain.hal.HardwareException;
import dev.steadygain.hal.SettingsTable;
import dev.steadygain.hal.bus.Buses;
import dev.steadygain.hal.chip.Chips;
import dev.steadygain.hal.clock.Clock;
import dev.steadygain.hal.source.ReadStatus;
import dev.steadygain.hal.source.Source;
import dev.steadygain.hal.source.SourceRequest;
import java.lang.management.ManagementFactory;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Runs in a JVM on the emulated bench. Each tick writes the DAC, reads the ADC, and reopens
 * whichever failed. Its options are system properties: {@code adc} and {@code dac} (a chip, then
 * KEY=VALUE pairs), {@code channels}, {@code ticks}, and {@code pause} in microseconds.
 */
final class Exercise {
  private Exercise() {}

  /** Returns the code that a tick writes to an output. */
  static int code(int tick, int output) {
    return (500 + 1000 * tick + 77 * output) % 4096;
  }

  public static void main(String[] arguments) {
    if (!System.getProperty("adc").contains("linuxfs")) {
      // Runs on linuxfs keep the logger, to show that Pi4J's errors stay hidden with it too.
      Buses.routePi4jLog();
    }
    List<String> channels = List.of(System.getProperty("channels", "0").split(",", -1));
    String dacTable = System.getProperty("dac");
    DacSettings dacSettings = dacTable == null ? null : Chips.dac(table(dacTable));
    try (Source adc =
            SettingsTable.read(table(System.getProperty("adc")), Wiring.FAMILIES)
                .open(new SourceRequest(channels, 500, false));
        Dac dac = dacSettings == null ? null : dacSettings.open()) {
      run(adc, channels.size(), dac, dacSettings == null ? 0 : dacSettings.channels());
    } catch (HardwareException e) {
      System.out.println("refused " + e.getMessage());
    }
  }

  private static void run(Source adc, int channels, Dac dac, int outputs) {
    int ticks = Integer.getInteger("ticks", 1);
    long pause = Long.getLong("pause", 0) * 1000;
    double[][] volts = new double[ticks][channels];
    ReadStatus[][] outcomes = new ReadStatus[ticks][channels];
    boolean[] written = new boolean[ticks];
    Clock clock = Clock.lowPower();
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    long before = threads.getCurrentThreadAllocatedBytes();
    for (int tick = 0; tick < ticks; tick++) {
      written[tick] = true;
      for (int output = 0; output < outputs; output++) {
        written[tick] &= dac.write(output, code(tick, output));
      }
      if (!written[tick]) {
        dac.reopen();
      }
      clock.waitUntil(clock.nanos() + pause);
      adc.read(volts[tick], outcomes[tick]);
      if (outcomes[tick][channels - 1] == ReadStatus.BUS_ERROR) {
        adc.reopen();
      }
      if (tick == 0) {
        // The first tick loads classes.
        before = threads.getCurrentThreadAllocatedBytes();
      }
    }
    long allocated = threads.getCurrentThreadAllocatedBytes() - before;
    print(allocated, written, volts, outcomes);
  }

  private static void print(
      long allocated, boolean[] written, double[][] volts, ReadStatus[][] outcomes) {
    StringBuilder text = new StringBuilder().append(allocated).append('\n');
    for (int tick = 0; tick < written.length; tick++) {
      text.append(written[tick]);
      for (int i = 0; i < volts[tick].length; i++) {
        text.append(' ').append(outcomes[tick][i]).append(' ').append(volts[tick][i]);
      }
      text.append('\n');
    }
    System.out.print(text);
  }

  private static Map<String, Object> table(String text) {
    String[] words = text.split(" ", -1);
    Map<String, Object> table = new HashMap<>(Map.of("chip", words[0]));
    for (int i = 1; i < words.length; i++) {
      String[] pair = words[i].split("=", 2);
      table.put(pair[0], Character.isDigit(pair[1].charAt(0)) ? Double.valueOf(pair[1]) : pair[1]);
    }
    return table;
  }
}
