package dev.steadygain.bench;

import dev.steadygain.gains.Gains;
import dev.steadygain.gains.GainsFile;
import dev.steadygain.simulation.RandomPath;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** One contender's step, on a simulated path of a gains file's model. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@Fork(2)
@Warmup(iterations = 2, time = 400, timeUnit = TimeUnit.MILLISECONDS)
@Measurement(iterations = 100, time = 2, timeUnit = TimeUnit.MILLISECONDS)
public class StepBenchmark {
  static final int TICKS = 4000;

  @Param("model.gains")
  public String file;

  @Param public Contender contender;

  private Stepper stepper;
  private double[][] samples;

  static double[][] samples(Gains gains) {
    RandomPath plant = RandomPath.of(gains);
    plant.start(1, 0);
    double[][] samples = new double[TICKS][gains.model().channels().size()];
    for (double[] row : samples) {
      System.arraycopy(plant.samples(), 0, row, 0, row.length);
      plant.advance();
    }
    return samples;
  }

  @Setup
  public void load() throws IOException {
    Gains gains = GainsFile.parse(file, Files.readString(Path.of(file)));
    samples = samples(gains);
    stepper = contender.start(gains);
  }

  @Benchmark
  @OperationsPerInvocation(TICKS)
  public double step() {
    return stepper.pass(samples);
  }
}
