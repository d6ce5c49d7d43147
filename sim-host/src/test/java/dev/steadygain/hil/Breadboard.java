package dev.steadygain.hil;

import dev.steadygain.acquisition.WiredSource;
import dev.steadygain.hal.Dac;
import dev.steadygain.hal.DacSettings;
import dev.steadygain.hal.clock.Clock;
import dev.steadygain.hal.source.ReadStatus;
import dev.steadygain.hal.source.SimulatedSource;
import dev.steadygain.hal.source.Source;
import dev.steadygain.hil.protocol.HilDevice;
import dev.steadygain.loop.VirtualClock;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A device with a virtual clock, and a DAC that is wired to its ADC as a test chooses. */
final class Breadboard implements HilDevice, Dac {
  interface Wires {
    /** Returns the volts on one of the ADC's pins, given those on the DAC's outputs. */
    double volts(int pin, double[] outputs);
  }

  private final Wires wires;
  private final double[] outputs = new double[2];
  private @Nullable DacSettings dac;
  volatile boolean released;

  Breadboard(Wires wires) {
    this.wires = wires;
  }

  static Breadboard straight() {
    return new Breadboard((pin, outputs) -> outputs[pin]);
  }

  @Override
  public Clock clock(double rate) {
    return new VirtualClock();
  }

  @Override
  public Source openAdc(WiredSource adc, double rate) {
    int[] pins = adc.pins().stream().mapToInt(Integer::parseInt).toArray();
    return new SimulatedSource(
        adc.scales(), i -> wires.volts(pins[i], outputs), ReadStatus.BUS_ERROR);
  }

  @Override
  public Dac openDac(DacSettings settings) {
    dac = settings;
    return this;
  }

  @Override
  public boolean write(int channel, int code) {
    outputs[channel] = Objects.requireNonNull(dac).volts(code);
    return true;
  }

  @Override
  public boolean reopen() {
    return true;
  }

  @Override
  public void close() {
    released = true;
  }
}
