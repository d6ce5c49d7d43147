package dev.steadygain.hil.protocol;

import dev.steadygain.acquisition.Conversion;
import dev.steadygain.acquisition.WiredSource;
import dev.steadygain.acquisition.Wiring;
import dev.steadygain.error.InputException;
import dev.steadygain.expression.Inverse;
import dev.steadygain.hal.DacSettings;
import dev.steadygain.model.Channel;
import dev.steadygain.model.Model;
import dev.steadygain.model.Sensor;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** One wire of the analog loop, from an output of the DAC to the pin on which a channel is read. */
public final class LoopbackWire {
  private final Channel channel;
  private final int place;
  private final int output;
  private final String pin;
  private final DacSettings dac;
  private final Conversion conversion;
  private final double period;
  private final int lowestCode;
  private final int highestCode;
  private final double lowestValue;
  private final double highestValue;

  /** What each code means in the channel's unit, times {@link #direction} so that it rises. */
  private final double[] values;

  private final double direction;

  private LoopbackWire(Wiring wiring, DacSettings dac, int output) {
    this.dac = dac;
    this.output = output;
    WiredSource adc = wiring.requireAdc();
    channel = adc.channels().get(output);
    place = wiring.model().channels().indexOf(channel);
    pin = adc.pins().get(output);
    conversion = new Conversion(channel);
    period = channel instanceof Sensor sensor ? sensor.period() : 0;
    double[] meant = new double[dac.highestCode() + 1];
    Arrays.setAll(meant, code -> conversion.applyAsDouble(dac.volts(code)));
    double ceiling = wiring.scale(channel).highest();
    int[] usable =
        IntStream.range(0, meant.length)
            .filter(code -> Double.isFinite(meant[code]) && dac.volts(code) <= ceiling)
            .toArray();
    lowestCode = usable.length == 0 ? 0 : usable[0];
    highestCode = usable.length == 0 ? 0 : usable[usable.length - 1];
    lowestValue = Math.min(meant[lowestCode], meant[highestCode]);
    highestValue = Math.max(meant[lowestCode], meant[highestCode]);
    direction = meant[lowestCode] < meant[highestCode] ? 1 : -1;
    values = Arrays.stream(meant).map(value -> direction * value).toArray();
    if (!(lowestValue < highestValue)
        || !IntStream.range(lowestCode, highestCode).allMatch(c -> values[c] <= values[c + 1])) {
      throw wiring
          .model()
          .error(
              channel,
              "convert",
              "must only rise or only fall over the DAC's range, so that the analog loop can work"
                  + " back to volts. Change it, or use --mode realtime.");
    }
  }

  /**
   * Returns a lead for each channel that the ADC reads, which take the DAC's outputs in order.
   * Refuses a model that cannot be looped, without touching hardware.
   */
  public static List<LoopbackWire> of(Model model) {
    Wiring wiring = Wiring.of(model);
    WiredSource adc = wiring.requireAdc();
    DacSettings dac = wiring.dac();
    if (dac == null) {
      throw model
          .origin()
          .error(
              "dac",
              "is missing, and the analog loop plays the signal on it. Add a [dac] table, or name a"
                  + " chip as in --dac mcp4922.");
    }
    int count = adc.channels().size();
    if (count > dac.channels()) {
      throw new InputException(
          "The ADC reads "
              + count
              + " signals, and the "
              + dac.chip()
              + " can play only "
              + dac.channels()
              + ". Loop a model with fewer, or use --mode realtime.");
    }
    wiring.checkAssigned();
    wiring.checkBuses(List.of(adc.drivenByDac()), count);
    return IntStream.range(0, count)
        .mapToObj(output -> new LoopbackWire(wiring, dac, output))
        .toList();
  }

  public Channel channel() {
    return channel;
  }

  /** Returns the channel's place among the samples. */
  public int place() {
    return place;
  }

  public int output() {
    return output;
  }

  public String pin() {
    return pin;
  }

  public DacSettings dac() {
    return dac;
  }

  /** Tells whether a value lies within what the DAC can play and the ADC can read. */
  public boolean reaches(double value) {
    return wrapped(value) >= lowestValue && wrapped(value) <= highestValue;
  }

  /** Returns the code that stands for the nearest value. Allocates nothing. */
  public int code(double value) {
    double target = direction * wrapped(value);
    int found = Arrays.binarySearch(values, lowestCode, highestCode + 1, target);
    int above = Math.min(found >= 0 ? found : -found - 1, highestCode);
    int below = Math.max(above - 1, lowestCode);
    return target - values[below] < values[above] - target ? below : above;
  }

  /** Returns the voltage behind a value, held within the loop's range. */
  public double volts(double value) {
    return Inverse.of(conversion, wrapped(value), dac.volts(lowestCode), dac.volts(highestCode));
  }

  /** Returns the size of the channel's change for a volt, near a code. */
  public double slope(int code) {
    int low = Math.min(code, highestCode - 1);
    return (values[low + 1] - values[low]) / dac.voltsPerCode();
  }

  private double wrapped(double value) {
    boolean wraps = period > 0 && (value < lowestValue || value > highestValue);
    return wraps ? value - period * Math.floor((value - lowestValue) / period) : value;
  }
}
