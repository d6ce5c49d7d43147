package dev.steadygain.emulator;

import static java.util.stream.Collectors.joining;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Describes an emulated bench, and starts processes whose SPI and I2C buses lead to it. A chip sits
 * where its default settings expect it, at 3.3 V. docs/hardware.md lists the variables.
 */
public final class Emulator {
  private final Map<String, String> variables = new LinkedHashMap<>();

  /** Sets any of the emulator's variables. */
  public Emulator set(String variable, Object value) {
    variables.put(variable, value.toString());
    return this;
  }

  public Emulator adc(String chip) {
    return set("EMU_ADC", chip);
  }

  public Emulator dac(String chip) {
    return set("EMU_DAC", chip);
  }

  /** Adds an ADC on the same pins as the first. */
  public Emulator secondAdc(String chip) {
    return set("EMU_ADC2", chip);
  }

  /** Adds an IMU that feels a steady motion: accel in m/s², gyro in rad/s, then °C. */
  public Emulator imu(String chip, double... motion) {
    return set("EMU_IMU", chip).set("EMU_IMU_MOTION", list(motion));
  }

  /**
   * Adds an HX711 at 80 conversions a second, each a step above the last, in counts at gain 128.
   */
  public Emulator cell(int bus, double counts, double step) {
    return set("EMU_CELL", "hx711")
        .set("EMU_CELL_BUS", bus)
        .set("EMU_CELL_COUNTS", counts)
        .set("EMU_CELL_STEP", step);
  }

  /** Holds the ADC's pins, from channel 0 up, at constant voltages. */
  public Emulator volts(double... volts) {
    return set("EMU_VOLTS", list(volts));
  }

  /** Plays codes, a row for each conversion and a column for each channel. The last row holds. */
  public Emulator playCodes(Path file) {
    return set("EMU_CODES_FILE", file.toAbsolutePath());
  }

  /** As {@link #playCodes}, in volts. */
  public Emulator playVolts(Path file) {
    return set("EMU_VOLTS_FILE", file.toAbsolutePath());
  }

  /** Adds Gaussian noise, in volts, to every conversion. */
  public Emulator noise(double standardDeviation, long seed) {
    return set("EMU_NOISE", standardDeviation).set("EMU_SEED", seed);
  }

  /** Wires a DAC output to an ADC input, in place of that input's signal. */
  public Emulator wire(int output, int channel) {
    return append("EMU_WIRES", output + ":" + channel);
  }

  /** Feeds an ADC input with gain·(signal − DAC output) + offset. */
  public Emulator stage(int output, int channel, double gain, double offset) {
    return append("EMU_STAGES", output + ":" + channel + ":" + gain + ":" + offset);
  }

  /**
   * Injects faults by transfer, counted from 1: {@code
   * fail@3,short@5,stuck@10-19,gone@30-34,reset@50}.
   */
  public Emulator adcFaults(String faults) {
    return append("EMU_ADC_FAULTS", faults);
  }

  /** As {@link #adcFaults}, for the DAC. */
  public Emulator dacFaults(String faults) {
    return append("EMU_DAC_FAULTS", faults);
  }

  /** Records a line {@code channel,code,volts} for each change that the DAC is sent. */
  public Emulator dacLog(Path file) {
    return set("EMU_DAC_LOG", file.toAbsolutePath());
  }

  public Emulator noPermission() {
    return set("EMU_NO_PERMISSION", 1);
  }

  /** Returns a whole command, variables included, that runs {@code java} against this bench. */
  public List<String> command(Machine machine, String... javaArguments) {
    List<String> command = new ArrayList<>(List.of("env"));
    variables.forEach((name, value) -> command.add(name + "=" + value));
    command.addAll(
        machine.java(List.of("LD_PRELOAD=" + EmulatorLibrary.compiledFor(machine)), javaArguments));
    return command;
  }

  /** Prepares {@link #command}. The process that starts is the JVM itself, so signals reach it. */
  public ProcessBuilder java(Machine machine, String... javaArguments) {
    return new ProcessBuilder(command(machine, javaArguments));
  }

  /** Puts any process on this machine, such as the launcher, and all its children on this bench. */
  public ProcessBuilder attach(ProcessBuilder process) {
    process.environment().putAll(variables);
    process.environment().put("LD_PRELOAD", EmulatorLibrary.compiledFor(Machine.HOST).toString());
    return process;
  }

  private static String list(double[] numbers) {
    return Arrays.stream(numbers).mapToObj(Double::toString).collect(joining(","));
  }

  private Emulator append(String variable, String item) {
    variables.merge(variable, item, (earlier, later) -> earlier + "," + later);
    return this;
  }
}
