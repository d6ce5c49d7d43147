package dev.steadygain.cli.device;

import dev.steadygain.filter.Filter;
import dev.steadygain.loop.Lateness;
import dev.steadygain.loop.Loop;
import dev.steadygain.output.DoubleText;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.StringJoiner;

/** What a finished run has to say of its timing and its faults. */
record RunSummary(Loop loop, long dropped) {
  List<String> lines() {
    Filter filter = loop.filter();
    List<String> lines = new ArrayList<>();
    lines.add(
        String.format(
            Locale.ROOT,
            "ticks     %,d in %.2f s, %,d missed",
            loop.ticks(),
            loop.ticks() / filter.rate(),
            loop.missed()));
    if (!loop.frontend().isClock()) {
      lines.add("lateness  " + text(loop.lateness()));
    }
    lines.add(String.format(Locale.ROOT, "dropped   %,d rows", dropped));
    List<String> faults = loop.faults().lines();
    lines.add("faults    " + (faults.isEmpty() ? "none" : String.join("\n          ", faults)));
    kappas()
        .forEach(
            (state, kappa) ->
                lines.add(String.format(Locale.ROOT, "kappa     %s: %.4g", state, kappa)));
    lines.addAll(loop.frontend().summary());
    if (loop.missed() * 100 > loop.ticks() && !loop.frontend().isTooSlow()) {
      lines.add(
          "Over 1% of the ticks were missed. Try --priority and --cpu, or a lower rate:"
              + " steadygain-device bench finds the highest.");
    }
    return lines;
  }

  String json() {
    long skipped = loop.frontend().skippedLines();
    StringJoiner kappas = new StringJoiner(",", "{", "}");
    kappas().forEach((state, kappa) -> kappas.add("\"" + state + "\":" + DoubleText.of(kappa)));
    return String.format(
        Locale.ROOT,
        "{\"ticks\":%d,\"missed\":%d,\"dropped\":%d,\"lateness_us\":%s,\"faults\":%s,\"kappa\":%s%s}",
        loop.ticks(),
        loop.missed(),
        dropped,
        json(loop.lateness()),
        loop.faults().json(),
        kappas,
        skipped > 0 || loop.frontend().isClock() ? ",\"skipped_lines\":" + skipped : "");
  }

  private Map<String, Double> kappas() {
    Filter filter = loop.filter();
    Map<String, Double> kappas = new LinkedHashMap<>();
    for (int state = 0; state < filter.states().size(); state++) {
      if (!Double.isNaN(filter.kappa(state))) {
        kappas.put(filter.states().get(state), filter.kappa(state));
      }
    }
    return kappas;
  }

  static String text(Lateness lateness) {
    return String.format(
        Locale.ROOT,
        "median %,.1f us, 99%% within %,.1f us, worst %,.1f us",
        lateness.percentileMicros(50),
        lateness.percentileMicros(99),
        lateness.maxMicros());
  }

  static String json(Lateness lateness) {
    return String.format(
        "{\"p50\":%s,\"p99\":%s,\"max\":%s}",
        DoubleText.of(lateness.percentileMicros(50)),
        DoubleText.of(lateness.percentileMicros(99)),
        DoubleText.of(lateness.maxMicros()));
  }
}
