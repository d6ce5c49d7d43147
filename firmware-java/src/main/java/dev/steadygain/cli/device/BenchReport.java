package dev.steadygain.cli.device;

import dev.steadygain.gains.Gains;
import dev.steadygain.loop.Loop;
import dev.steadygain.output.DoubleText;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/**
 * What {@code bench} measured.
 *
 * @param loop a finished run at the gains' own rate
 * @param highestRate NaN if no rate was kept up
 * @param converterLimit the most that the converters allow, or ∞
 */
record BenchReport(
    Gains gains,
    AdcSource adc,
    double stepNanos,
    double tickNanos,
    Loop loop,
    double highestRate,
    double converterLimit) {
  List<String> lines() {
    List<String> lines = new ArrayList<>();
    lines.add(
        format(
            "board     %s, %d CPUs, Java %s",
            System.getProperty("os.arch"),
            Runtime.getRuntime().availableProcessors(),
            System.getProperty("java.version")));
    lines.add(format("step      %,.1f ns for the %s filter alone", stepNanos, gains.filterName()));
    lines.add(
        format(
            "tick      %,.2f us, with %s",
            tickNanos / 1e3,
            adc == AdcSource.REAL ? "the converters" : "the simulation of signal and ADC"));
    lines.add("lateness  " + RunSummary.text(loop.lateness()));
    lines.add(
        format(
            "missed    %,d of %,d ticks at %s a second",
            loop.missed(), loop.ticks(), DoubleText.of(gains.model().rate())));
    lines.add(
        Double.isNaN(highestRate)
            ? "highest   no rate was kept up. Mend any faults"
                + (loop.missed() > 0 ? ", or try --priority." : ".")
            : format(
                "highest   %,.0f ticks a second, with under 1%% of samples lost", highestRate));
    if (Double.isFinite(converterLimit)) {
      lines.add(format("limit     %,.0f a second, set by the converters", converterLimit));
    }
    if (loop.faults().faultyRows() > loop.missed()) {
      lines.add("faults    " + String.join("\n          ", loop.faults().lines()));
    }
    return lines;
  }

  String json() {
    return format(
        "{\"filter\":\"%s\",\"step_ns\":%s,\"tick_ns\":%s,\"rate\":%s,\"ticks\":%d,\"missed\":%d,"
            + "\"lateness_us\":%s,\"highest_rate\":%s,\"converter_limit\":%s,\"faults\":%s}",
        gains.filterName(),
        DoubleText.json(stepNanos),
        DoubleText.json(Math.rint(tickNanos)),
        DoubleText.json(gains.model().rate()),
        loop.ticks(),
        loop.missed(),
        RunSummary.json(loop.lateness()),
        DoubleText.json(highestRate),
        DoubleText.json(converterLimit),
        loop.faults().json());
  }

  @SuppressWarnings("AnnotateFormatMethod") // The annotation would be one more dependency.
  private static String format(String pattern, Object... values) {
    return String.format(Locale.ROOT, pattern, values);
  }
}
