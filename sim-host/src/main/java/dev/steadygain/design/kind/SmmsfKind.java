package dev.steadygain.design.kind;

import dev.steadygain.design.analysis.Block;
import dev.steadygain.design.analysis.BlockAnalysis;
import dev.steadygain.design.analysis.BlockModel;
import dev.steadygain.design.analysis.SteadyKalman;
import dev.steadygain.design.bounds.Proof;
import dev.steadygain.design.schedule.ErrorModels;
import dev.steadygain.gains.BlockAlgorithm;
import dev.steadygain.gains.BlockGains;
import dev.steadygain.gains.ErrorModel;
import dev.steadygain.gains.GainRow;
import dev.steadygain.model.FilterKind;
import dev.steadygain.montecarlo.Horizon;
import dev.steadygain.montecarlo.Training;
import java.util.List;

/** The filter of Hoang and others, whose gains are learnt from simulated paths. */
final class SmmsfKind implements Kind {
  @Override
  public FilterKind name() {
    return FilterKind.SMMSF;
  }

  @Override
  public Role role() {
    return Role.LEARNT;
  }

  @Override
  public CandidateFilter design(BlockAnalysis analysis) {
    Block block = analysis.block();
    new Needs(analysis, name())
        .noKappa()
        .sensor()
        .that(!block.hasBeliefs(), "sensors that are all devices")
        .that(
            block.sensors().stream()
                .allMatch(
                    sensor -> sensor.sampling().every() == 1 && sensor.sampling().valid() == null),
            "a sample of each sensor at every tick")
        .that(
            analysis.model().inputs().stream()
                .allMatch(input -> !input.coversBefore() && input.sampling().every() == 1),
            "inputs that come at every tick and cover the period after it")
        .that(
            block.hasFixedStart() || !block.hasInitialValues(), "initial values that are numbers");
    BlockAlgorithm.Regression regression =
        new BlockAlgorithm.Regression(analysis.model().filter().residuals());
    ErrorModel errors = errorModel(block);
    Proof proof = new Proof.None("smmsf's gains are learnt from simulated paths.");
    int gains = block.size() * regression.gainWidth(block.size(), block.sensors().size());
    return new CandidateFilter(
        name(),
        CandidateFilter.Gain.ESTIMATED,
        analysis.cost(analysis.wholeDrift().motion(), analysis.reads(), gains),
        proof,
        () -> {
          BlockModel solo = new BlockModel(analysis);
          Training training =
              new Training(
                  solo.model(),
                  solo.plant(),
                  analysis.wholeDrift().motion(),
                  analysis.reads(),
                  regression);
          List<GainRow> rows =
              training.run(
                  Horizon.usual(solo.model(), solo.plant()).ticks(), analysis.tableShare());
          GainRow last = rows.get(rows.size() - 1);
          boolean known = block.hasInitialValues();
          BlockGains trained =
              new BlockGains(
                  FilterKind.SMMSF,
                  block.statePlaces(),
                  block.sensorPlaces(),
                  analysis.wholeDrift().motion(),
                  analysis.reads(),
                  regression,
                  known
                      ? rows
                      : List.of(
                          new GainRow(
                              0, last.gain(), last.innovationVariance(), last.covariance())),
                  known,
                  errors,
                  FilterStructure.uncertified(block, false));
          return new CandidateFilter.Finished(trained, List.of());
        });
  }

  private static ErrorModel errorModel(Block block) {
    return ErrorModels.of(block, SteadyKalman.ofLinearTerms(block));
  }
}
