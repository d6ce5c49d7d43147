package dev.steadygain.replay;

import dev.steadygain.filter.Filter;
import dev.steadygain.model.Model;
import dev.steadygain.progress.Progress;
import dev.steadygain.reference.Smoother;
import java.io.IOException;
import java.io.UncheckedIOException;

/** Estimates each row from all the rows of its run, before and after it. */
final class SmoothingEstimator implements RowEstimator {
  private final Model model;
  private final boolean stamped;
  private final ReplayOutput output;
  private final Progress progress;
  private final RowNotes carried;
  private final double[] packed;
  private Smoother smoother;

  SmoothingEstimator(
      Model model, boolean stamped, int references, ReplayOutput output, Progress progress) {
    this.model = model;
    this.stamped = stamped;
    this.output = output;
    this.progress = progress;
    carried = new RowNotes(model, references);
    packed = new double[carried.size()];
    smoother = new Smoother(model, stamped, packed.length);
  }

  @Override
  public Filter filter() {
    return smoother.filter();
  }

  @Override
  public void step(double seconds, double[] samples, RowNotes notes) {
    notes.pack(packed);
    if (stamped) {
      smoother.stepAt(seconds, samples, packed);
    } else {
      smoother.step(samples, packed);
    }
  }

  @Override
  public void skip(long ticks) {
    smoother.skip(ticks);
  }

  @Override
  public void resumeAfter(long ticks) throws IOException {
    try {
      smoother.resumeAfter(ticks, this::write);
    } catch (UncheckedIOException e) {
      throw e.getCause();
    }
  }

  @Override
  public void endRun(boolean more) throws IOException {
    progress.stage("Smoothing");
    try {
      smoother.finish(this::write, progress::share);
    } catch (UncheckedIOException e) {
      throw e.getCause();
    }
    if (more) {
      smoother.close();
      smoother = new Smoother(model, stamped, packed.length);
    }
  }

  private void write(double when, double[] samples, double[] extras) {
    carried.unpack(extras);
    try {
      output.write(
          stamped ? when : when / model.rate(),
          samples,
          carried,
          filter(),
          smoother.placeOf(model.states().size()));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public void close() {
    smoother.close();
  }
}
