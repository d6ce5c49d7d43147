package dev.steadygain.jobs;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Holds each example to the score that docs/jobs.md promises for it. */
class RealJobsTest {
  private static final JobRecording.RowError INCLINATION =
      (estimates, columns) -> {
        double[] found = up(estimates.applyAsDouble("roll"), estimates.applyAsDouble("pitch"));
        double[] truth =
            up(columns.applyAsDouble("true_roll"), columns.applyAsDouble("true_pitch"));
        return Math.toDegrees(
            Math.acos(
                Math.min(1, found[0] * truth[0] + found[1] * truth[1] + found[2] * truth[2])));
      };

  private static final JobRecording.RowError DISTANCE =
      (estimates, columns) ->
          Math.hypot(
              estimates.applyAsDouble("east") - columns.applyAsDouble("true_east"),
              estimates.applyAsDouble("north") - columns.applyAsDouble("true_north"));

  private static double[] up(double rollDegrees, double pitchDegrees) {
    double roll = Math.toRadians(rollDegrees);
    double pitch = Math.toRadians(pitchDegrees);
    return new double[] {
      -Math.sin(pitch), Math.cos(pitch) * Math.sin(roll), Math.cos(pitch) * Math.cos(roll)
    };
  }

  private static JobRecording.RowError difference(String estimate, String column) {
    return (estimates, columns) ->
        estimates.applyAsDouble(estimate) - columns.applyAsDouble(column);
  }

  @Test
  void tiltBeatsTheBestPublishedFilter() throws IOException {
    double filtered = 0;
    double smoothed = 0;
    for (String trial : List.of("slow", "spin", "shake", "tap")) {
      JobRecording job = new JobRecording("tilt", "tilt-" + trial, 0, Map.of("rate", 2000.0 / 7));
      filtered += job.filtered(INCLINATION, 0) / 4;
      smoothed += job.smoothed(INCLINATION) / 4;
    }
    assertThat(filtered).isLessThanOrEqualTo(0.57);
    assertThat(smoothed).isLessThanOrEqualTo(0.50);
  }

  @Test
  void batteryIsRightToAThirdOfAPoint() throws IOException {
    JobRecording job = new JobRecording("battery", "battery", 0, Map.of());
    assertThat(100 * job.filtered(difference("soc", "true_soc"), 0)).isLessThanOrEqualTo(0.33);
  }

  @ParameterizedTest
  @ValueSource(ints = {500, 1000, 1500, 2000, 2500, 3000})
  void batteryFindsItsWayFromAWrongGuessInMidDrive(int firstRow) throws IOException {
    JobRecording job = new JobRecording("battery", "battery", firstRow, Map.of());
    assertThat(100 * job.filtered(difference("soc", "true_soc"), 300)).isLessThan(2);
  }

  @Test
  void vehicleInTown() throws IOException {
    JobRecording job = new JobRecording("vehicle", "vehicle-town", 0, Map.of());
    assertThat(job.filtered(DISTANCE, 0)).isLessThanOrEqualTo(0.82);
    assertThat(job.smoothed(DISTANCE)).isLessThanOrEqualTo(0.33);
  }

  @Test
  void vehicleOnTheHighway() throws IOException {
    Map<String, Double> phone =
        Map.of(
            "gps_sd",
            2.0,
            "slip",
            0.5,
            "turn_noise",
            0.005,
            "start_heading",
            0.0,
            "fix_ticks",
            40.0);
    JobRecording job = new JobRecording("vehicle", "vehicle-highway", 0, phone);
    assertThat(job.filtered(DISTANCE, 0)).isLessThanOrEqualTo(2.9);
    assertThat(job.smoothed(DISTANCE)).isLessThanOrEqualTo(2.3);
  }

  @Test
  void scaleIsStillAtRestAndQuickWhilePouring() throws IOException {
    JobRecording job = new JobRecording("scale", "scale", 0, Map.of("rate", 11.652));
    double atRest = job.filtered(difference("mass", "rest"), 0);
    assertThat(atRest).isLessThanOrEqualTo(0.0150);
    assertThat(job.filtered(difference("mass", "pour"), 0)).isLessThanOrEqualTo(0.16);
    assertThat(job.smoothed(difference("mass", "rest"))).isLessThan(atRest);
  }
}
