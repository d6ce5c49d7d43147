package dev.steadygain.hil;

import dev.steadygain.expression.NumberText;
import dev.steadygain.hil.protocol.DeviceSummary;
import dev.steadygain.report.text.Json;
import dev.steadygain.report.text.TextTable;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * What a bench test found.
 *
 * @param device how it described itself, if it got so far
 * @param summary the device's account, if the run reached its end
 * @param error otherwise, what went wrong with the link
 */
record HilVerdict(
    HilPlan plan,
    RunMonitor evidence,
    @Nullable String device,
    @Nullable DeviceSummary summary,
    @Nullable String error) {

  List<Check> checks() {
    List<Check> checks = new ArrayList<>();
    if (summary == null) {
      checks.add(Check.of("link", false, String.valueOf(error)));
      if (evidence.agreement.compared() > 0) {
        checks.add(evidence.agreement.check());
      }
      return checks;
    }
    checks.add(evidence.agreement.check());
    evidence.leads.forEach(lead -> checks.add(lead.check()));
    evidence.accuracy.forEach(each -> checks.add(each.check(evidence.leads)));
    checks.add(deadlines(summary));
    if (plan.isTimed()) {
      checks.add(buffer(summary));
    }
    return checks;
  }

  boolean passed() {
    return checks().stream().noneMatch(Check::failed);
  }

  private Check deadlines(DeviceSummary summary) {
    if (!plan.isTimed()) {
      return new Check(
          "deadlines", Check.Result.UNJUDGED, "Lockstep has none. --mode realtime tests them.");
    }
    boolean passed = isAllowed(summary.missed());
    return Check.of(
        "deadlines",
        passed,
        String.format(
            Locale.ROOT,
            "The loop missed %s. Its lateness was %,.1f us at the median, %,.1f us at the 99th"
                + " percentile and %,.1f us at worst.%s",
            share(summary.missed()),
            summary.medianLateness(),
            summary.p99Lateness(),
            summary.worstLateness(),
            passed ? "" : " Give steadygain-device link --priority and --cpu, or lower the rate."));
  }

  private Check buffer(DeviceSummary summary) {
    boolean passed = isAllowed(summary.underruns());
    return Check.of(
        "buffer",
        passed,
        "The link was too late for "
            + share(summary.underruns())
            + "."
            + (passed
                ? ""
                : " The loop was on time for these. Give a longer --buffer, or use a faster"
                    + " link."));
  }

  private boolean isAllowed(long ticks) {
    return ticks < plan.ticks() && 100.0 * ticks <= plan.mostMissed() * plan.ticks();
  }

  private String share(long ticks) {
    return (ticks == 0 ? "none" : String.format(Locale.ROOT, "%,d", ticks))
        + " of "
        + VerdictText.count(plan.ticks(), "tick")
        + (plan.mostMissed() > 0
            ? ", where " + NumberText.brief(plan.mostMissed()) + "% may be lost"
            : "");
  }

  String text() {
    List<String> lines = new ArrayList<>();
    lines.add(TextTable.folded("test    ", plan.description()));
    lines.add("device  " + device);
    List<String> faults = evidence.faults.lines();
    lines.add("faults  " + (faults.isEmpty() ? "none flagged" : String.join("\n        ", faults)));
    lines.add("");
    List<Check> checks = checks();
    int width = checks.stream().mapToInt(check -> check.name().length()).max().orElseThrow();
    for (Check check : checks) {
      String word = check.failed() ? "FAILED" : check.result().word();
      String name = check.name() + " ".repeat(width - check.name().length());
      lines.add(TextTable.folded(String.format("  %s  %-8s  ", name, word), check.detail()));
    }
    lines.add("");
    lines.add(passed() ? "PASSED" : "FAILED");
    return String.join("\n", lines);
  }

  String json() {
    Map<String, @Nullable Object> json = new LinkedHashMap<>();
    json.put("passed", passed());
    json.put("mode", plan.mode().word());
    json.put("filter", plan.gains().filterName());
    json.put("device", device);
    json.put("samples", evidence.agreement.compared());
    json.put("mismatches", evidence.agreement.mismatches());
    json.put("states", plan.model().stateNames());
    List<Accuracy> states = evidence.accuracy.subList(0, plan.model().states().size());
    List<Accuracy> outputs = evidence.accuracy.subList(states.size(), evidence.accuracy.size());
    json.put("mse", each(states, Accuracy::mse));
    json.put("mse_se", each(states, Accuracy::standardError));
    json.put("upper", each(states, Accuracy::bound));
    json.put("within_2sd", each(states, Accuracy::covered));
    json.put("outputs", outputs.stream().map(output -> output.quantity().name()).toList());
    json.put("output_mse", each(outputs, Accuracy::mse));
    json.put("output_mse_se", each(outputs, Accuracy::standardError));
    json.put("output_within_2sd", each(outputs, Accuracy::covered));
    DeviceSummary timing = plan.isTimed() ? summary : null;
    json.put("missed", timing == null ? null : timing.missed());
    json.put("underruns", timing == null ? null : timing.underruns());
    json.put(
        "lateness_us",
        timing == null
            ? null
            : new LatenessFigures(
                timing.medianLateness(), timing.p99Lateness(), timing.worstLateness()));
    json.put(
        "checks",
        checks().stream()
            .map(check -> new CheckReport(check.name(), check.result().word(), check.detail()))
            .toList());
    return Json.text(json);
  }

  record LatenessFigures(double p50, double p99, double max) {}

  record CheckReport(String name, String result, String detail) {}

  private static double[] each(List<Accuracy> quantities, ToDoubleFunction<Accuracy> figure) {
    return quantities.stream().mapToDouble(figure).toArray();
  }
}
