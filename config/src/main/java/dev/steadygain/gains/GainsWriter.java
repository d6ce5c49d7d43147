package dev.steadygain.gains;

import dev.steadygain.document.DocumentWriter;
import dev.steadygain.model.Model;
import dev.steadygain.model.ModelWriter;
import dev.steadygain.model.Sensor;
import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.List;

/** Writes the body of a gains file. */
final class GainsWriter {
  private GainsWriter() {}

  static String write(Gains gains) {
    Model model = gains.model();
    DocumentWriter out =
        new DocumentWriter()
            .comment(
                "Written by steadygain design. To change it, change the model and design again.");
    ModelWriter.write(model, out);
    FieldGains field = gains.field();
    if (field != null) {
      FieldGainsFormat.write(model, field, out);
    }
    for (int i = 0; i < gains.blocks().size(); i++) {
      writeBlock(model, gains.blocks().get(i), Integer.toString(i + 1), out);
    }
    for (int i = 0; i < gains.plant().size(); i++) {
      PlantBlock plant = gains.plant().get(i);
      out.table("plant", Integer.toString(i + 1))
          .comment("The true signal, for --adc sim.")
          .put("states", names(plant.states(), model.stateNames()))
          .put("slices", plant.slices());
      writeMotion(plant.discretisation(), out);
      out.put("draws", plant.draws()).put("kicks", plant.kicks());
    }
    return out.text();
  }

  private static void writeBlock(Model model, BlockGains block, String number, DocumentWriter out) {
    out.table("block", number)
        .put("kind", block.kind().word())
        .put("states", names(block.states(), model.stateNames()))
        .put(
            "sensors",
            names(block.sensors(), model.observations().stream().map(Sensor::name).toList()))
        .put("lower", block.bounds().lower())
        .put("upper", block.bounds().upper())
        .put("reports_sd", block.bounds().reportsSd())
        .put("starts_on_schedule", block.startsOnSchedule())
        .put("reads", block.reads());
    writeMotion(block.discretisation(), out);
    writeVariation(block.algorithm(), out);
    ErrorModel errors = block.errors();
    out.table("block", number, "errors")
        .comment("Fits the gain to lost samples.")
        .put("transition", errors.transition())
        .put("process_noise", errors.processNoise())
        .put("slopes", errors.slopes())
        .put("sensor_variance", errors.sensorVariance())
        .put("largest_share", errors.largestShare())
        .put("steady", errors.steady())
        .put("sd_scale", errors.sdScale())
        .put("prior", errors.prior())
        .put("ignorance", errors.diffuse());
    out.table("block", number, "schedule")
        .comment("From each tick: the gain, the innovations' variances, the error's covariance.");
    for (GainRow row : block.schedule()) {
      DoubleBuffer numbers =
          DoubleBuffer.allocate(row.size() - 1)
              .put(row.gain())
              .put(row.innovationVariance())
              .put(row.covariance());
      out.put(Long.toString(row.from()), numbers.array());
    }
  }

  private static void writeMotion(Discretisation motion, DocumentWriter out) {
    out.put("scheme", motion.scheme().word())
        .put("substeps", motion.substeps())
        .put("step", motion.step())
        .put("terms", motion.terms());
  }

  private static void writeVariation(BlockAlgorithm variation, DocumentWriter out) {
    if (variation instanceof BlockAlgorithm.AdaptiveGain adaptive) {
      out.put("variation", "adaptive")
          .put("kappa_low", adaptive.low())
          .put("kappa_high", adaptive.high());
    } else if (variation instanceof BlockAlgorithm.Regression regression) {
      out.put("variation", "regression").put("residuals", regression.residuals());
    } else if (variation instanceof BlockAlgorithm.Feedback feedback) {
      out.put("variation", "feedback")
          .put("dac_origin", feedback.origin())
          .put("dac_step", feedback.step())
          .put("dac_highest_code", feedback.highestCode());
    } else if (variation instanceof BlockAlgorithm.SecondOrder second) {
      out.put("variation", "second-order")
          .put("sensor_slopes", second.sensorSlopes())
          .put("sensor_curvatures", second.sensorCurvatures())
          .put("drift_slope", second.driftSlope())
          .put("noise_variance", second.noiseVariance());
    } else if (variation instanceof BlockAlgorithm.Benes benes) {
      out.put("variation", "benes")
          .put("a", benes.a())
          .put("b", benes.b())
          .put("noise_variance", benes.noiseVariance())
          .put("mean", benes.mean())
          .put("variance", benes.variance());
    } else if (variation instanceof BlockAlgorithm.Periodic) {
      out.put("variation", "periodic");
    } else if (variation instanceof BlockAlgorithm.BoundRecursion bound) {
      out.put("variation", "bound")
          .put("added_variance", bound.addedVariance())
          .put("sensor_variances", bound.sensorVariances())
          .put("gains", bound.gains())
          .put("push", bound.push());
    } else if (variation instanceof BlockAlgorithm.Kalman kalman) {
      out.put("variation", "kalman")
          .put("method", kalman.method().word())
          .put("slopes", kalman.slopes())
          .put("noise", kalman.noise())
          .put("sensor_slopes", kalman.sensorSlopes())
          .put("max_turn", kalman.maxTurn())
          .put("clamps", kalman.clamps())
          .put("prior", kalman.prior())
          .put("restart_prior", kalman.restartPrior())
          .put("fade", kalman.fade());
    }
  }

  private static List<String> names(int[] places, List<String> all) {
    return Arrays.stream(places).mapToObj(all::get).toList();
  }
}
