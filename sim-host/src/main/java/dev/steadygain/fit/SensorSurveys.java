package dev.steadygain.fit;

import dev.steadygain.log.LogReader;
import dev.steadygain.readings.ReadingSurvey;
import java.util.List;
import java.util.stream.Stream;

/** Surveys each sensor's readings as a log is read. */
final class SensorSurveys {
  private final LogReader log;
  private final ReadingSurvey[] surveys;
  private boolean onChange;

  /** Takes the log's last so many signals as the sensors. */
  SensorSurveys(LogReader log, int sensors) {
    this.log = log;
    surveys = Stream.generate(ReadingSurvey::new).limit(sensors).toArray(ReadingSurvey[]::new);
  }

  /** Takes in the log's current row. */
  void note() {
    double[] row = log.values();
    onChange |= log.isRepeat();
    for (int j = 0; j < surveys.length; j++) {
      surveys[j].add(log.time(), row[row.length - surveys.length + j]);
    }
  }

  List<ReadingSurvey> all() {
    return List.of(surveys);
  }

  /** Tells whether readings were repeated on purpose, for a log that is written on change. */
  boolean isOnChange() {
    return onChange;
  }
}
