package dev.steadygain.hil;

import dev.steadygain.hil.protocol.RowWords;
import dev.steadygain.model.Model;
import dev.steadygain.output.Status;
import dev.steadygain.report.Decimator;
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

  private final Model model;

  RunTraces(Model model) {
    this.model = model;
    truths = decimators(model.states().size());
    estimates = decimators(model.states().size());
    samples = decimators(model.channels().size());
    injected = decimators(model.channels().size());
  }

  private static List<Decimator> decimators(int count) {
    return Stream.generate(Decimator::new).limit(count).toList();
  }

  void add(TickRecord tick, boolean agreed) {
    double time = tick.host().time();
    for (int state = 0; state < truths.size(); state++) {
      // By way of the error, a periodic truth is drawn in the same turn as its estimate.
      double period = model.states().get(state).period();
      double estimate = tick.estimates()[state];
      truths
          .get(state)
          .add(time, period > 0 ? estimate - tick.error(state, period) : tick.cue().truth()[state]);
      estimates.get(state).add(time, estimate);
    }
    for (int channel = 0; channel < samples.size(); channel++) {
      samples.get(channel).add(time, tick.host().sample(channel));
      injected.get(channel).add(time, tick.cue().injected()[channel] ? 1 : 0);
    }
    int status = tick.host().status();
    mismatches.add(time, agreed ? 0 : 1);
    missed.add(time, Status.MISSED.isIn(status) ? 1 : 0);
    underruns.add(time, (status & RowWords.UNDERRUN) != 0 ? 1 : 0);
  }
}
