package dev.steadygain.replay;

import dev.steadygain.expression.Expression;
import dev.steadygain.expression.NumberText;
import dev.steadygain.log.text.LogText;
import dev.steadygain.model.Model;
import dev.steadygain.model.Sensor;
import dev.steadygain.output.Status;
import dev.steadygain.readings.ErrorCode;
import dev.steadygain.readings.ReadingSurvey;
import dev.steadygain.readings.StuckSpell;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Finds what in one sensor's readings is no measurement, and names the key that deals with it. */
final class ReadingFaults {
  /** More restarts than one in so many samples are no steps, but a filter that cannot keep up. */
  private static final int SAMPLES_A_RESTART = 100;

  /** A signal that takes so many samples to pass one step of the readings is creeping. */
  private static final int CREEPING = 20;

  private final Sensor sensor;
  private final boolean hasBursts;
  private final ReadingSurvey survey = new ReadingSurvey();
  private final StepWatch steps = new StepWatch();
  private long samples;
  private long rejected;
  private long outOfRange;
  private boolean rejecting;
  private long restarts;
  private double firstRestart;

  ReadingFaults(Model model, Sensor sensor) {
    this.sensor = sensor;
    hasBursts = model.states().stream().anyMatch(state -> state.bursts() != null);
  }

  void add(double seconds, double sample, double innovation, double score) {
    survey.add(seconds, sample);
    if (!Double.isNaN(score)) {
      samples++;
      steps.add(seconds, sample, innovation, score);
    }
  }

  /** Takes in what the replayed filter made of a sample. Returns whether its gate gave way. */
  boolean noteGate(double seconds, int faults) {
    if (faults == 0 && !rejecting) {
      return false;
    }
    boolean gaveWay = rejecting && Status.RESTARTED.isIn(faults);
    if (gaveWay && restarts++ == 0) {
      firstRestart = seconds;
    }
    rejected += Status.REJECTED.isIn(faults) || Status.HELD.isIn(faults) ? 1 : 0;
    outOfRange += rejecting && Status.HELD.isIn(faults) ? 1 : 0;
    rejecting =
        Status.REJECTED.isIn(faults)
            || (rejecting && (Status.MISSING.isIn(faults) || Status.HELD.isIn(faults)));
    return gaveWay;
  }

  /** Whether the gate kept out the last sample. */
  boolean isRejecting() {
    return rejecting;
  }

  /** The faults that the model does not allow for, as clauses that follow the sensor's name. */
  List<String> causes(boolean repeatsAreMeant) {
    List<String> causes = new ArrayList<>();
    if (!codes().isEmpty() && !gateKeepsOutCodes()) {
      causes.add(codeFinding());
    }
    if (outOfRange > codes().stream().mapToLong(ErrorCode::count).sum()) {
      causes.add(
          LogText.count(outOfRange, "reading")
              + " lay beyond the state's range, and went unused; widen the range if they are true,"
              + " or else "
              + cure("valid"));
    }
    StuckSpell stuck = survey.stuck();
    if (stuck != null
        && !repeatsAreMeant
        && !(sensor.sampling().stuck() < stuck.seconds())
        && !sensor.sampling().missing().contains(stuck.value())) {
      causes.add(
          "the sensor is stuck at "
              + number(stuck.value())
              + " from "
              + at(stuck.from())
              + ", for "
              + at(stuck.seconds())
              + "; "
              + cure("stuck = " + number(stuck.limit()))
              + " to ignore such readings");
    }
    if (survey.heldFor() > sensor.sampling().every() && !repeatsAreMeant) {
      causes.add(
          "each reading is held for "
              + survey.heldFor()
              + " rows, and so is counted as that many samples; "
              + cure("every = " + survey.heldFor()));
    }
    if (restarts > 1 + samples / SAMPLES_A_RESTART) {
      causes.add(
          "the gate made the filter restart "
              + restarts
              + " times, first at "
              + at(firstRestart)
              + "; "
              + burstsCure()
              + ", or more noise");
    }
    return causes;
  }

  /** What explains innovations that fail the check, if anything does. */
  List<String> explanations() {
    List<String> causes = new ArrayList<>();
    if (steps.count() > 0 && !hasBursts && codes().isEmpty()) {
      causes.add(
          "the readings step by "
              + NumberText.brief(steps.firstSize())
              + " at "
              + at(steps.firstTime())
              + (steps.count() > 1
                  ? ", and " + LogText.count(steps.count() - 1, "time") + " more"
                  : "")
              + ", which the model does not allow for; "
              + burstsCure()
              + ", or set gate = 5 in [filter] to restart at a step");
    }
    if (survey.dwell() >= CREEPING && !allowsForCreeping()) {
      causes.add(
          "the signal creeps, taking "
              + survey.dwell()
              + " samples to pass each step of "
              + NumberText.brief(survey.resolution())
              + ", so the rounding errors repeat; fit --shape trend sets resolution and noise_sd"
              + " for that");
    }
    return causes;
  }

  /** Whether the noise was raised on purpose, for rounding errors that repeat from row to row. */
  boolean allowsForCreeping() {
    double step = sensor.noise().resolution();
    return survey.dwell() >= CREEPING
        && step > 0
        && constantSd(sensor) >= 0.5 * step * Math.sqrt(survey.dwell() / 12.0);
  }

  /** What the user should know, though the filter dealt with it. */
  List<String> remarks(boolean fits) {
    List<String> remarks = new ArrayList<>();
    if (!codes().isEmpty() && gateKeepsOutCodes()) {
      remarks.add(codeFinding());
    }
    if (restarts > 0 && restarts <= 1 + samples / SAMPLES_A_RESTART) {
      remarks.add(
          (restarts == 1 ? "one restart, at " : restarts + " restarts, first at ")
              + at(firstRestart)
              + ", where the readings stepped past the gate"
              + (fits ? "; the model fits on both sides" : "")
              + ". To follow steps at once, "
              + burstsCure());
    }
    if (survey.spacing() > 4 * sensor.sampling().every()) {
      remarks.add(
          "a sample comes once in "
              + survey.spacing()
              + " rows; if that is its rate, "
              + cure("every = " + survey.spacing())
              + ", and the rows between are ok");
    }
    return remarks;
  }

  private List<ErrorCode> codes() {
    return survey.errorCodes().stream()
        .filter(code -> !sensor.sampling().missing().contains(code.value()))
        .toList();
  }

  /** A condition of the model's may keep them out too, which only the innovations can show. */
  private boolean gateKeepsOutCodes() {
    return sensor.sampling().valid() != null
        || 10 * rejected >= 9 * codes().stream().mapToLong(ErrorCode::count).sum();
  }

  private String codeFinding() {
    String all =
        Stream.concat(sensor.sampling().missing().stream(), codes().stream().map(ErrorCode::value))
            .map(ReadingFaults::number)
            .collect(Collectors.joining(", ", "missing = [", "]"));
    return codes().stream()
            .map(
                code ->
                    number(code.value())
                        + " ("
                        + LogText.count(code.count(), "row")
                        + ", first at "
                        + at(code.firstTime())
                        + ")")
            .collect(Collectors.joining(" and "))
        + (codes().size() == 1 ? " looks like an error code; " : " look like error codes; ")
        + cure(all);
  }

  private String cure(String setting) {
    return "set " + setting + " in [sensor." + sensor.name() + "]";
  }

  private static String burstsCure() {
    return "give the state bursts, as fit --shape steps does";
  }

  /** A sensor's noise, or NaN if that changes. */
  static double constantSd(Sensor sensor) {
    return sensor.noiseSd() instanceof Expression.Constant constant ? constant.value() : Double.NaN;
  }

  /** A time in a log, with a decimal at the least. */
  static String at(double seconds) {
    return String.format(Locale.ROOT, "%.3f", seconds).replaceFirst("0{1,2}$", "") + " s";
  }

  private static String number(double value) {
    return Math.abs(value) < 1e15
        ? BigDecimal.valueOf(value).stripTrailingZeros().toPlainString()
        : Double.toString(value);
  }
}
