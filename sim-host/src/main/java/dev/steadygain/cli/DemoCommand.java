package dev.steadygain.cli;

import dev.steadygain.acquisition.SimulatedBoard;
import dev.steadygain.design.Designer;
import dev.steadygain.expression.NumberText;
import dev.steadygain.gains.Gains;
import dev.steadygain.hal.clock.Clock;
import dev.steadygain.loop.Loop;
import dev.steadygain.loop.WarmUp;
import dev.steadygain.model.Model;
import dev.steadygain.model.ModelFile;
import dev.steadygain.model.State;
import dev.steadygain.montecarlo.BinnedMean;
import dev.steadygain.montecarlo.Estimator;
import dev.steadygain.montecarlo.Horizon;
import dev.steadygain.montecarlo.LowerCurves;
import dev.steadygain.montecarlo.MonteCarlo;
import dev.steadygain.montecarlo.Score;
import dev.steadygain.output.OutputThreads;
import dev.steadygain.output.Row;
import dev.steadygain.output.RowFormat;
import dev.steadygain.output.RowOutput;
import dev.steadygain.output.RowSink;
import dev.steadygain.output.RowWriter;
import dev.steadygain.report.text.TextTable;
import dev.steadygain.watch.LiveScope;
import java.io.IOException;
import java.io.PipedInputStream;
import java.io.PipedOutputStream;
import java.io.PrintWriter;
import java.math.RoundingMode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicLong;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code steadygain demo}: the main job, with a simulated ADC in place of hardware. */
@Command(
    name = "demo",
    description = "Design a filter and run it on a simulated ADC, with no hardware.",
    footerHeading = "%nExamples:%n",
    footer = {"  steadygain demo", "  steadygain demo --watch"})
final class DemoCommand implements Callable<Integer> {
  private static final String MODEL = "pendulum";
  private static final double SECONDS = 4;
  private static final double SETTLING_SECONDS = 0.5;
  private static final long SEED = 1;
  private static final int RUNS = 1000;

  @Spec private CommandSpec spec;

  @Option(names = "--watch", description = "Keep running, and show the signal live in a browser.")
  private boolean watch;

  @Option(
      names = "--port",
      paramLabel = "N",
      description = "With --watch, the port (default: any free one).")
  private int port;

  @Override
  public Integer call() throws IOException {
    PrintWriter out = spec.commandLine().getOut();
    Model model = ModelFile.parse(MODEL + ".toml", Examples.text(MODEL)).model();
    out.println(
        "A pendulum swings, and a noisy potentiometer reads its angle. Nothing measures its"
            + " speed.\n");
    Gains gains = Designer.design(model).gains();
    out.println(
        "1. Designed the filter: " + gains.filterName() + ", a constant gain with the full sine.");
    if (watch) {
      out.println("2. Running the real loop on a simulated MCP3008.");
      watch(gains);
      return 0;
    }
    out.println(
        "2. Running the real loop on a simulated MCP3008, "
            + NumberText.brief(model.rate())
            + " samples a second for "
            + NumberText.brief(SECONDS)
            + " s ...");
    out.flush();
    Errors errors = new Errors(new SimulatedBoard(gains, SEED), model);
    WarmUp.run(gains);
    Loop loop = new Loop(gains, errors.board, Clock.precise(), errors);
    loop.run(Math.round(SECONDS * model.rate()));
    out.println(
        "   "
            + loop.ticks()
            + " ticks, "
            + loop.missed()
            + " missed; half of them were less than "
            + NumberText.rounded(loop.lateness().percentileMicros(50), 2, RoundingMode.CEILING)
            + " us late.");
    out.println("3. The root mean square error:\n\n" + table(gains, errors).text());
    out.println(
        "\n   The bounds are on the average over runs; a single short run scatters about it.");
    out.println("\nNext, start a model of your own, and compare the filters on it:\n");
    String command = Files.isRegularFile(Path.of("steadygain")) ? "  ./steadygain" : "  steadygain";
    out.println(command + " init thermistor --chip mcp3008 -o sensor.toml");
    out.println(command + " simulate sensor.toml --report sensor.html");
    return 0;
  }

  private static TextTable table(Gains gains, Errors errors) {
    Model model = gains.model();
    Horizon horizon = new Horizon(Math.round(SECONDS * model.rate()));
    List<BinnedMean> lower = LowerCurves.of(model, gains.plant(), horizon, SEED);
    Score average =
        new MonteCarlo(model, gains.plant(), horizon, RUNS, SEED)
            .run(List.of(() -> Estimator.of(gains)), share -> {})
            .get(0);
    TextTable table =
        new TextTable(
            " state",
            "raw samples",
            "filtered, this run",
            RUNS + " runs",
            "proven at worst",
            "least possible");
    for (int i = 0; i < lower.size(); i++) {
      State state = model.states().get(i);
      table.row(
          (" " + state.name() + " (" + state.unit() + ")"),
          i == 0 ? rms(errors.raw / errors.count, RoundingMode.HALF_EVEN) : "not measured",
          rms(errors.filtered[i] / errors.count, RoundingMode.HALF_EVEN),
          rms(average.mse()[i], RoundingMode.HALF_EVEN),
          rms(gains.upper()[i], RoundingMode.CEILING),
          rms(lower.get(i).secondHalf(), RoundingMode.FLOOR));
    }
    return table;
  }

  private static String rms(double meanSquare, RoundingMode mode) {
    return NumberText.rounded(Math.sqrt(meanSquare), 3, mode);
  }

  /** Sums squared errors against the simulated truth. */
  private static final class Errors implements RowSink {
    final SimulatedBoard board;
    final double[] filtered;
    double raw;
    int count;

    Errors(SimulatedBoard board, Model model) {
      this.board = board;
      filtered = new double[model.states().size()];
    }

    @Override
    public void accept(Row row) {
      if (row.ok() && row.time() >= SETTLING_SECONDS) {
        count++;
        raw += Math.pow(board.plant().error(0, row.sample(0)), 2);
        for (int i = 0; i < filtered.length; i++) {
          filtered[i] += Math.pow(board.plant().error(i, row.estimate(i)), 2);
        }
      }
    }
  }

  /** Feeds the scope as a board's pipe would. */
  private void watch(Gains gains) throws IOException {
    PrintWriter err = spec.commandLine().getErr();
    spec.commandLine().getOut().flush();
    PipedInputStream scopeEnd = new PipedInputStream(1 << 16);
    RowWriter writer = new RowWriter(RowFormat.csv(gains.model()), new PipedOutputStream(scopeEnd));
    OutputThreads outlets = new OutputThreads(gains.model(), err::println);
    outlets.add(new ScopeFeed(writer), 1);
    Loop loop = new Loop(gains, new SimulatedBoard(gains, SEED), new PacedClock(), outlets);
    outlets.start(loop::stop);
    Thread ticking = new Thread(() -> loop.run(Loop.FOREVER), "demo loop");
    ticking.setDaemon(true);
    ticking.start();
    try (outlets;
        scopeEnd) {
      LiveScope.watch(scopeEnd, port, err);
    } finally {
      loop.stop();
    }
  }

  private static final class ScopeFeed implements RowOutput {
    private final RowWriter writer;
    private final AtomicLong rows = new AtomicLong();

    ScopeFeed(RowWriter writer) {
      this.writer = writer;
    }

    @Override
    public String name() {
      return "the scope";
    }

    @Override
    public void write(Row row) throws IOException {
      writer.write(row);
      rows.incrementAndGet();
    }

    @Override
    public void flush() throws IOException {
      writer.flush();
    }

    @Override
    public long delivered() {
      return rows.get();
    }

    @Override
    public void close() {}
  }
}
