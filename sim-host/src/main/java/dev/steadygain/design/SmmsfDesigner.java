package dev.steadygain.design;

import dev.steadygain.design.analysis.Block;
import dev.steadygain.design.analysis.LinearPart;
import dev.steadygain.gains.BlockAlgorithm;
import dev.steadygain.gains.BlockGains;
import dev.steadygain.gains.ErrorModel;
import dev.steadygain.gains.GainRow;
import dev.steadygain.model.FilterKind;
import dev.steadygain.montecarlo.Horizon;
import dev.steadygain.montecarlo.Training;
import java.util.List;

/** The filter of Hoang and others, whose gains are learnt from simulated paths. */
final class SmmsfDesigner {
  private SmmsfDesigner() {}

  static CandidateFilter draft(BlockAnalysis bench) {
    Block block = bench.block();
    BlockAlgorithm.Regression variation =
        new BlockAlgorithm.Regression(bench.model().filter().residuals());
    ErrorModel errors = errorModel(block);
    Proof proof =
        new Proof.None(
            "smmsf's gains are learnt from simulated paths. steadygain simulate measures its"
                + " error.");
    int gains = block.size() * variation.gainWidth(block.size(), block.sensors().size());
    return new CandidateFilter(
        FilterKind.SMMSF,
        bench.cost(bench.discretisation(), bench.reads(), gains),
        proof,
        () -> {
          BlockModel solo = new BlockModel(bench);
          Training training =
              new Training(
                  solo.model(), solo.plant(), bench.discretisation(), bench.reads(), variation);
          List<GainRow> rows =
              training.run(Horizon.usual(solo.model(), solo.plant()).ticks(), bench.tableShare());
          GainRow last = rows.get(rows.size() - 1);
          boolean known = block.hasInitialValues();
          BlockGains trained =
              new BlockGains(
                  FilterKind.SMMSF,
                  block.statePlaces(),
                  block.sensorPlaces(),
                  bench.discretisation(),
                  bench.reads(),
                  variation,
                  known
                      ? rows
                      : List.of(
                          new GainRow(
                              0, last.gain(), last.innovationVariance(), last.covariance())),
                  known,
                  errors,
                  new BlockGains.Bounds(bench.lower(), proof.upper(block.size()), false));
          return new CandidateFilter.Finished(trained, List.of());
        });
  }

  private static ErrorModel errorModel(Block block) {
    return ErrorModels.of(block, LinearPart.linearTerms(block).solve());
  }
}
