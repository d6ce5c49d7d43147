package dev.steadygain.fit;

import dev.steadygain.expression.NumberText;
import dev.steadygain.readings.ErrorCode;
import dev.steadygain.readings.ReadingSurvey;
import dev.steadygain.readings.StuckSpell;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

/** The keys that a sensor needs for what a survey found in its readings. */
final class SensorKeys {
  /**
   * A key, and why it is needed.
   *
   * @param value as TOML
   * @param finding a sentence without its end
   */
  record Key(String name, String value, String comment, String finding) {
    String line() {
      return ShapeFile.commented(name + " = " + value, comment);
    }

    String note(String sensor) {
      return sensor + ": " + finding + ", so the model has " + name + " = " + value + ".";
    }
  }

  private SensorKeys() {}

  /**
   * Returns the keys that say which readings are no fresh measurement.
   *
   * @param onChange whether a repeat is itself news, as in a log that is written on change
   */
  static List<Key> screening(ReadingSurvey survey, boolean onChange) {
    List<Key> keys = new ArrayList<>();
    if (!survey.errorCodes().isEmpty()) {
      keys.add(missing(survey.errorCodes()));
    }
    if (!onChange && survey.heldFor() > 1) {
      int every = survey.heldFor() * survey.spacing();
      keys.add(every(every, "each value is held for " + every + " rows, and is one sample"));
    }
    StuckSpell stuck = survey.stuck();
    if (!onChange && stuck != null) {
      keys.add(
          new Key(
              "stuck",
              NumberText.rounded(stuck.limit(), 2, RoundingMode.UP),
              "seconds of the very same reading, after which it is ignored",
              "the sensor is stuck at "
                  + NumberText.exact(stuck.value())
                  + " for "
                  + NumberText.brief(stuck.seconds())
                  + " s from "
                  + NumberText.brief(stuck.from())
                  + " s"));
    }
    return keys;
  }

  private static Key missing(List<ErrorCode> codes) {
    return new Key(
        "missing",
        codes.stream()
            .map(code -> NumberText.exact(code.value()))
            .collect(Collectors.joining(", ", "[", "]")),
        "readings that mean \"no reading\"",
        codes.stream()
                .map(
                    code ->
                        String.format(
                            Locale.ROOT,
                            "%,d %s exactly %s",
                            code.count(),
                            code.count() == 1 ? "reading is" : "readings are",
                            NumberText.exact(code.value())))
                .collect(Collectors.joining(" and "))
            + ", far from those on either side, as with an error code");
  }

  static Key every(int rows, String finding) {
    return new Key("every", Integer.toString(rows), "ticks from one sample to the next", finding);
  }

  static Key period(double period) {
    boolean radians = period == 2 * Math.PI;
    return new Key(
        "period",
        radians ? "\"2*pi\"" : NumberText.exact(period),
        "the readings wrap round",
        "the readings wrap round at "
            + (radians ? "2*pi" : NumberText.exact(period))
            + ", as an angle's or a counter's do");
  }

  static Key resolution(double step) {
    String text = NumberText.rounded(step, 4, RoundingMode.HALF_EVEN);
    return new Key(
        "resolution",
        text,
        "the step in which readings come",
        "the readings come in steps of " + text);
  }
}
