package dev.steadygain.hil;

import dev.steadygain.hil.protocol.RowWords;
import dev.steadygain.model.Model;
import dev.steadygain.output.Status;
import dev.steadygain.report.Decimator;
import dev.steadygain.simulation.ErrorPeriods;
import java.util.List;
import java.util.stream.Stream;

/** The run's curves for the report, in constant memory. */
final class RunTraces {
  final List<Decimator> truths;
  final List<Decimator> estimates;
  final List<Decimator> samples;

  // Each of these has a 1 where the thing happened.
  final Decimator mismatches = new Decimator();
  final Decimator missed = new Decimator();
  final Decimator underruns = new Decimator();
  final List<Decimator> injected;

  private final double[] periods;

  RunTraces(Model model) {
    periods = ErrorPeriods.of(model);
    truths = decimators(model.quantities().size());
    estimates = decimators(model.quantities().size());
    samples = decimators(model.channels().size());
    injected = decimators(model.channels().size());
  }

  private static List<Decimator> decimators(int count) {
    return Stream.generate(Decimator::new).limit(count).toList();
  }

  void add(TickRecord tick, boolean agreed) {
    double time = tick.host().time();
    for (int i = 0; i < periods.length; i++) {
      // By way of the error, a periodic truth is drawn in the same turn as its estimate.
      double estimate = tick.estimates()[i];
      truths
          .get(i)
          .add(time, periods[i] > 0 ? estimate - tick.error(i, periods[i]) : tick.cue().truth()[i]);
      estimates.get(i).add(time, estimate);
    }
    for (int channel = 0; channel < samples.size(); channel++) {
      // The ticks between a slow sensor's samples are no gaps.
      if (!Double.isNaN(tick.host().sample(channel)) || tick.host().status(channel) != 0) {
        samples.get(channel).add(time, tick.host().sample(channel));
      }
      injected.get(channel).add(time, tick.cue().injected()[channel] ? 1 : 0);
    }
    int status = tick.host().status();
    mismatches.add(time, agreed ? 0 : 1);
    missed.add(time, Status.MISSED.isIn(status) ? 1 : 0);
    underruns.add(time, (status & RowWords.UNDERRUN) != 0 ? 1 : 0);
  }
}
