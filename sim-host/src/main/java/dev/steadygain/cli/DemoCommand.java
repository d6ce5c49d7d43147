package dev.steadygain.cli;

import dev.steadygain.acquisition.SimulatedBoard;
import dev.steadygain.design.Design;
import dev.steadygain.expression.NumberText;
import dev.steadygain.gains.Gains;
import dev.steadygain.hal.clock.Clock;
import dev.steadygain.loop.Loop;
import dev.steadygain.loop.VirtualClock;
import dev.steadygain.loop.WarmUp;
import dev.steadygain.model.Model;
import dev.steadygain.model.ModelFile;
import dev.steadygain.montecarlo.Horizon;
import dev.steadygain.output.OutputThreads;
import dev.steadygain.output.Row;
import dev.steadygain.output.RowFormat;
import dev.steadygain.output.RowOutput;
import dev.steadygain.output.RowWriter;
import dev.steadygain.progress.Progress;
import dev.steadygain.report.text.TextTable;
import dev.steadygain.watch.LiveScope;
import dev.steadygain.wiring.WiredDesigner;
import java.io.IOException;
import java.io.PipedInputStream;
import java.io.PipedOutputStream;
import java.io.PrintWriter;
import java.math.RoundingMode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicLong;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code steadygain demo}: the main job, with simulated sensors in place of hardware. */
@Command(
    name = "demo",
    description = "Design an example's filter and run it on simulated sensors, with no hardware.",
    footerHeading = "%nExamples:%n",
    footer = {"  steadygain demo", "  steadygain demo tilt --watch"})
final class DemoCommand implements Callable<Integer> {
  private static final double SECONDS = 4;
  private static final long MAX_TICKS = 10_000;
  private static final long FIELD_TICKS = 400;
  private static final long SEED = 1;

  /** With a larger share of ticks missed, the errors would tell of the machine, not the filter. */
  private static final double MAX_MISSED = 0.01;

  /** A scope that gets fewer rows a second than this is dull to watch. */
  private static final double MIN_WATCHED_RATE = 20;

  @Spec private CommandSpec spec;

  @Parameters(
      arity = "0..1",
      paramLabel = "EXAMPLE",
      defaultValue = "pendulum",
      completionCandidates = Examples.class,
      description = "One of ${COMPLETION-CANDIDATES} (default: pendulum).")
  private String example;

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
    String text = Examples.text(example);
    Model model = ModelFile.parse(example + ".toml", text).model();
    out.println(TextTable.folded("", Examples.introduction(text)) + "\n");
    out.flush();
    Design design;
    try (Progress progress = Progress.on(spec.commandLine().getErr())) {
      progress.stage("Designing");
      design = WiredDesigner.of(model).design(progress);
    }
    Gains gains = design.gains();
    out.println(
        "1. Designed the filter: "
            + gains.filterName()
            + ", with "
            + design.cost()
            + " operations a step.");
    if (watch) {
      watch(gains, out);
      return 0;
    }
    DemoErrors errors = run(gains, out);
    try (Progress progress = Progress.on(spec.commandLine().getErr())) {
      String table = errors.table(design.cost(), progress);
      progress.aside(() -> out.println("3. The root mean square error:\n\n" + table));
    }
    out.println("\nNext, start a model of your own, and compare the filters on it:\n");
    String command = Files.isRegularFile(Path.of("steadygain")) ? "  ./steadygain" : "  steadygain";
    out.println(command + " init " + example + " -o sensor.toml");
    out.println(command + " simulate sensor.toml --report sensor.html");
    return 0;
  }

  /**
   * Runs by the clock, unless the filter would hardly have settled in the time, or the truth of a
   * field would take longer than a tick to simulate.
   */
  private static DemoErrors run(Gains gains, PrintWriter out) {
    Model model = gains.model();
    long byClock = Math.round(SECONDS * model.rate());
    long usual =
        model.hasFields()
            ? FIELD_TICKS
            : Math.min(MAX_TICKS, Horizon.usual(model, gains.plant()).ticks());
    boolean timed = !model.hasFields() && 3 * byClock >= usual;
    long ticks = timed ? byClock : usual;
    out.println(
        "2. Running the real loop on simulated sensors, at "
            + NumberText.brief(model.rate())
            + " Hz for "
            + NumberText.brief((double) ticks / model.rate())
            + (timed
                ? " s ..."
                : usual > byClock ? " s, sped up ..." : " s of simulated time ..."));
    out.flush();
    return run(gains, ticks, timed, out);
  }

  private static DemoErrors run(Gains gains, long ticks, boolean timed, PrintWriter out) {
    SimulatedBoard board = new SimulatedBoard(gains, SEED);
    DemoErrors errors = new DemoErrors(gains, board.plant(), new Horizon(ticks), SEED);
    if (timed) {
      WarmUp.run(gains);
    }
    Loop loop = new Loop(gains, board, timed ? Clock.precise() : new VirtualClock(), errors);
    loop.run(ticks);
    String lateness =
        NumberText.rounded(loop.lateness().percentileMicros(50), 2, RoundingMode.CEILING);
    out.println(
        "   "
            + loop.ticks()
            + (timed
                ? " ticks, "
                    + loop.missed()
                    + " missed; half of them were less than "
                    + lateness
                    + " us late."
                : " ticks."));
    if (loop.missed() > MAX_MISSED * (double) ticks) {
      out.println("   This machine is too busy to keep the rate. Again, in simulated time ...");
      out.flush();
      return run(gains, ticks, false, out);
    }
    out.flush();
    return errors;
  }

  /** Feeds the scope as a board's pipe would. */
  private void watch(Gains gains, PrintWriter out) throws IOException {
    PrintWriter err = spec.commandLine().getErr();
    double rate = Math.max(MIN_WATCHED_RATE, gains.model().rate());
    double speed = rate / gains.model().rate();
    out.println(
        "2. Running the real loop on simulated sensors"
            + (speed > 1
                ? ", "
                    + NumberText.rounded(speed, 2, RoundingMode.HALF_EVEN)
                    + " times as fast as life."
                : "."));
    out.flush();
    PipedInputStream scopeEnd = new PipedInputStream(1 << 16);
    RowWriter writer = new RowWriter(RowFormat.csv(gains.model()), new PipedOutputStream(scopeEnd));
    OutputThreads outlets = new OutputThreads(gains.model(), err::println);
    outlets.add(new ScopeFeed(writer), 1);
    Loop loop = new Loop(gains, rate, new SimulatedBoard(gains, SEED), new PacedClock(), outlets);
    outlets.start(loop::stop);
    Thread ticking = new Thread(() -> loop.run(Loop.FOREVER), "demo loop");
    ticking.setDaemon(true);
    ticking.start();
    try (outlets;
        scopeEnd) {
      LiveScope.watch(scopeEnd, port, gains, err);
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
