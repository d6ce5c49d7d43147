package dev.steadygain.hil;

import dev.steadygain.hil.protocol.DeviceSummary;
import dev.steadygain.model.Channel;
import dev.steadygain.model.Model;
import dev.steadygain.model.Quantity;
import dev.steadygain.model.Sensor;
import dev.steadygain.output.Status;
import dev.steadygain.report.Chart;
import dev.steadygain.report.FieldFigures;
import dev.steadygain.report.HtmlTable;
import dev.steadygain.report.Page;
import dev.steadygain.report.Series;
import dev.steadygain.report.Tone;
import dev.steadygain.report.text.TextTable;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/** A verdict as an HTML report. */
final class BenchPage {
  private static final String TIME = "time (s)";

  private final HilVerdict verdict;
  private final Model model;
  private final RunMonitor evidence;
  private final Page page;

  private BenchPage(HilVerdict verdict, String modelName) {
    this.verdict = verdict;
    model = verdict.plan().model();
    evidence = verdict.evidence();
    String device = verdict.device() == null ? "" : " The device was " + verdict.device() + ".";
    page = new Page("Bench test of " + modelName, verdict.plan().description() + "." + device);
  }

  static Page of(HilVerdict verdict, String modelName) {
    BenchPage bench = new BenchPage(verdict, modelName);
    bench.findings();
    if (bench.evidence.ticks() > 0) {
      bench.mismatches();
      bench.loop();
      FieldFigures.addAll(
          bench.page,
          "The field at the end, as the host has it",
          verdict.plan().model(),
          bench.evidence.filter);
      bench.estimates();
      bench.samples();
    }
    return bench.page;
  }

  private void findings() {
    List<Check> checks = verdict.checks();
    if (verdict.passed()) {
      page.notice(
          Tone.GOOD,
          "Passed",
          "Judged and found good: " + names(checks, Check.Result.PASSED) + ".");
    } else {
      page.notice(Tone.BAD, "Failed", "At fault: " + names(checks, Check.Result.FAILED) + ".");
    }
    if (verdict.error() != null) {
      page.preformatted(
          verdict
              .error()
              .lines()
              .map(line -> TextTable.folded("", line))
              .collect(Collectors.joining("\n")));
      return;
    }
    HtmlTable table = new HtmlTable("check", "result", "finding");
    for (Check check : checks) {
      if (check.failed()) {
        table.highlightedRow(check.name(), "FAILED", check.detail());
      } else {
        table.row(check.name(), check.result().word(), check.detail());
      }
    }
    page.table(table);
  }

  private static String names(List<Check> checks, Check.Result result) {
    return checks.stream()
        .filter(check -> check.result() == result)
        .map(Check::name)
        .collect(Collectors.joining(", "));
  }

  private void mismatches() {
    if (evidence.agreement.mismatches() > 0) {
      HtmlTable table = new HtmlTable("column", "tick", "host", "device");
      evidence
          .agreement
          .first()
          .forEach(each -> table.row(each.column(), each.tick(), each.host(), each.device()));
      page.heading("The first mismatches").table(table);
    }
  }

  private void loop() {
    if (!evidence.leads.isEmpty()) {
      page.heading("The analog loop");
    }
    for (LoopbackCheck check : evidence.leads) {
      String name = check.lead().channel().name();
      page.charts(
          new Chart(
                  name
                      + ": DAC output "
                      + check.lead().output()
                      + " to ADC channel "
                      + check.lead().pin(),
                  TIME,
                  "V")
              .add(Series.line("played", check.played).inked(), Series.line("read", check.read)),
          new Chart(name + ": read less played", TIME, "mV")
              .add(
                  Series.line("difference", check.differences).colouredAs("read"),
                  Series.levels("allowed rms", -1e3 * check.tolerance(), 1e3 * check.tolerance())
                      .inked()
                      .dashed()));
    }
  }

  private void estimates() {
    page.heading("The device's estimates");
    boolean simulated = verdict.plan().signal() instanceof SimulatedPath;
    if (simulated && verdict.error() == null) {
      errorTable();
    }
    for (int i = 0; i < evidence.accuracy.size(); i++) {
      Accuracy accuracy = evidence.accuracy.get(i);
      Quantity quantity = accuracy.quantity();
      Chart path = new Chart(quantity.name(), TIME, quantity.unit());
      if (simulated) {
        path.add(Series.line("truth", evidence.traces.truths.get(i)).inked());
      }
      path.add(Series.line("device", evidence.traces.estimates.get(i)));
      if (evidence.agreement.mismatches() > 0) {
        path.add(Series.marks("differs from the host", evidence.traces.mismatches));
      }
      page.charts(simulated ? List.of(path, errorChart(accuracy)) : List.of(path));
    }
  }

  private void errorTable() {
    page.paragraph(
        "Mean square errors over the run's second half. The limit is the certificate's bound,"
            + " widened by what chance can add in one run of this length.");
    HtmlTable table =
        new HtmlTable(
            "of", "unit", "rms error", "MSE", "standard error", "% within 2 sd", "bound", "limit");
    for (Accuracy each : evidence.accuracy) {
      table.row(
          each.quantity().name(),
          each.quantity().unit(),
          Math.sqrt(each.mse()),
          each.mse(),
          each.standardError(),
          100 * each.covered(),
          each.bound(),
          each.limit(evidence.leads));
    }
    page.table(table);
  }

  private static Chart errorChart(Accuracy accuracy) {
    Chart chart =
        new Chart(
                accuracy.quantity().name() + ": device less truth",
                TIME,
                accuracy.quantity().unit())
            .ignoreStart(0.02);
    if (!Double.isNaN(accuracy.isProven() ? accuracy.bound() : accuracy.covered())) {
      String name = accuracy.isProven() ? "twice the certified rms" : "2 sd, not proven";
      chart.add(Series.band(name, accuracy.below, accuracy.above).colouredAs("device"));
    }
    return chart.add(Series.line("error", accuracy.errors).colouredAs("device"));
  }

  private void samples() {
    page.heading("The samples that it took");
    RunTraces traces = evidence.traces;
    DeviceSummary summary = verdict.summary();
    List<Chart> charts = new ArrayList<>();
    for (int i = 0; i < model.channels().size(); i++) {
      Channel channel = model.channels().get(i);
      Chart chart =
          new Chart(channel.name(), TIME, channel.unit())
              .add(Series.line("sample", traces.samples.get(i)).muted());
      if (channel instanceof Sensor && !verdict.plan().faults().equals(FaultInjection.NONE)) {
        chart.add(Series.marks("injected fault", traces.injected.get(i)));
      }
      if (summary != null && summary.missed() > 0) {
        chart.add(Series.marks("missed tick", traces.missed));
      }
      if (summary != null && summary.underruns() > 0) {
        chart.add(Series.marks("underrun", traces.underruns));
      }
      charts.add(chart);
    }
    page.charts(charts);
    if (evidence.faults.faultyRows() > 0) {
      page.table(faultTable());
    }
  }

  private HtmlTable faultTable() {
    HtmlTable table = new HtmlTable("channel", "status", "ticks", "meaning");
    for (int i = 0; i < model.channels().size(); i++) {
      for (Status status : Status.values()) {
        if (evidence.faults.count(i, status) > 0) {
          table.row(
              model.channels().get(i).name(),
              status.word(),
              evidence.faults.count(i, status),
              status.meaning());
        }
      }
    }
    return table;
  }
}
