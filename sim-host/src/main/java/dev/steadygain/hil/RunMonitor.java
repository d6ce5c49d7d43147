package dev.steadygain.hil;

import dev.steadygain.filter.Filter;
import dev.steadygain.hil.protocol.HilMode;
import dev.steadygain.hil.protocol.LoopbackWire;
import dev.steadygain.hil.protocol.RowWords;
import dev.steadygain.hil.protocol.SampleSource;
import dev.steadygain.model.Model;
import dev.steadygain.output.FaultTally;
import dev.steadygain.output.Row;
import dev.steadygain.output.Status;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Follows the device with the host's own filter, and shows each tick to all that judge the run. */
final class RunMonitor {
  private static final int IDLE = Status.MISSED.bit() | RowWords.UNDERRUN;
  private static final int OF_ACQUISITION =
      Arrays.stream(Status.values()).filter(Status::isOfAcquisition).mapToInt(Status::bit).sum();

  final Agreement agreement;
  final List<Accuracy> accuracy;
  final List<LoopbackCheck> leads;
  final RunTraces traces;
  final FaultTally faults;

  private final boolean timed;
  final Filter filter;
  private final SampleSource circuit;
  private final RowWords layout;
  private final Row row;
  private final double[] wanted;
  private final double[] samples;
  private final int[] acquisition;
  private final double[] estimates;
  private long idleTicks;

  RunMonitor(HilPlan plan) {
    Model model = plan.model();
    agreement = new Agreement(model);
    accuracy =
        IntStream.range(0, model.quantities().size())
            .mapToObj(quantity -> new Accuracy(plan, quantity))
            .toList();
    leads =
        plan.mode() == HilMode.ANALOG
            ? LoopbackWire.of(model).stream().map(lead -> new LoopbackCheck(plan, lead)).toList()
            : List.of();
    traces = new RunTraces(model);
    faults = new FaultTally(model);
    timed = plan.isTimed();
    filter = Filter.of(plan.gains());
    circuit = new SampleSource(plan.gains());
    layout = new RowWords(model);
    row = new Row(model);
    wanted = new double[model.channels().size()];
    samples = new double[wanted.length];
    acquisition = new int[wanted.length];
    estimates = new double[model.quantities().size()];
  }

  /** Takes the next tick, with the device's row for it. */
  void add(StimulusGenerator.Cue cue, long[] words) {
    circuit.samples(cue.numbers(), filter, wanted);
    int idle = timed ? (int) words[layout.status(0)] & IDLE : 0;
    if (idle == 0) {
      takeSamples(words);
    } else {
      takeNone(idle);
    }
    step();
    Arrays.setAll(estimates, state -> Double.longBitsToDouble(words[layout.estimate(state)]));
    show(cue, agreement.compare(row, words));
  }

  /** Takes a tick that had no samples and whose row was dropped. */
  void addLost(StimulusGenerator.Cue cue) {
    takeNone(RowWords.UNDERRUN);
    step();
    Arrays.fill(estimates, Double.NaN);
    show(cue, true);
  }

  /** The device is taken at its word only for what its ADC read. */
  private void takeSamples(long[] words) {
    System.arraycopy(wanted, 0, samples, 0, samples.length);
    Arrays.fill(acquisition, 0);
    for (LoopbackCheck check : leads) {
      int channel = check.lead().place();
      if (!Double.isNaN(wanted[channel])) {
        samples[channel] = Double.longBitsToDouble(words[layout.sample(channel)]);
        acquisition[channel] = (int) words[layout.status(channel)] & OF_ACQUISITION;
      }
    }
  }

  private void takeNone(int why) {
    idleTicks++;
    Arrays.fill(wanted, Double.NaN);
    Arrays.fill(samples, Double.NaN);
    Arrays.fill(acquisition, why);
  }

  private void step() {
    filter.step(samples);
    row.fill(samples, acquisition, filter);
    faults.add(row);
  }

  private void show(StimulusGenerator.Cue cue, boolean agreed) {
    TickRecord tick = new TickRecord(cue, wanted, row, estimates);
    leads.forEach(lead -> lead.add(tick));
    accuracy.forEach(state -> state.add(tick, leads));
    traces.add(tick, agreed);
  }

  /** Returns the ticks so far. */
  long ticks() {
    return filter.ticks();
  }

  /** Returns how many of them were missed or underruns. */
  long idleTicks() {
    return idleTicks;
  }
}
