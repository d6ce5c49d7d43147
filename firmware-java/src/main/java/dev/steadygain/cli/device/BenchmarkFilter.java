package dev.steadygain.cli.device;

import dev.steadygain.document.PlainDocument;
import dev.steadygain.expression.Expression;
import dev.steadygain.expression.ExpressionParser;
import dev.steadygain.gains.BlockAlgorithm;
import dev.steadygain.gains.BlockGains;
import dev.steadygain.gains.Discretisation;
import dev.steadygain.gains.ErrorModel;
import dev.steadygain.gains.GainRow;
import dev.steadygain.gains.Gains;
import dev.steadygain.gains.PlantBlock;
import dev.steadygain.model.FilterKind;
import dev.steadygain.model.Model;
import dev.steadygain.model.ModelReader;
import dev.steadygain.model.SectionReader;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * The filter that {@code bench} times when it is given none: a random walk with Q = 1 and R = 2,
 * whose steady state needs no solver, being P⁻ = 2, K = 1/2 and P = 1.
 */
final class BenchmarkFilter {
  private static final String MODEL =
      """
      rate = 1000
      [state.level]
      noise = 31.622776601683793
      [sensor.probe]
      reads = "level"
      noise_sd = 1.4142135623730951
      """;

  private BenchmarkFilter() {}

  static Gains gains() {
    SectionReader fields =
        new SectionReader(
            PlainDocument.parse("The standard model", MODEL),
            Map.of(),
            ExpressionParser.Syntax.GENERATED);
    return walks(ModelReader.read(fields, fields.number("rate")));
  }

  /** Takes each state as such a walk, read by the sensor in the same place. */
  static Gains walks(Model model) {
    List<BlockGains> blocks = new ArrayList<>();
    List<PlantBlock> plant = new ArrayList<>();
    for (int i = 0; i < model.states().size(); i++) {
      int[] place = {i};
      List<Expression> state = List.of(new Expression.Variable(model.stateNames().get(i)));
      Discretisation still = Discretisation.map(model.period(), state);
      blocks.add(
          new BlockGains(
              FilterKind.SSKF,
              place,
              place,
              still,
              state,
              new BlockAlgorithm.Plain(),
              List.of(new GainRow(0, of(0.5), of(4), of(1))),
              model.states().get(i).initial() != null,
              new ErrorModel(of(1), of(1), of(1), of(2), of(1), of(1), of(1), of(2), of(1e12)),
              new BlockGains.Bounds(of(1), of(1), true)));
      Expression kick = new Expression.Variable(PlantBlock.drawNames(1).get(0));
      plant.add(new PlantBlock(place, 1, still, 1, List.of(kick)));
    }
    return new Gains(model, blocks, plant);
  }

  private static double[] of(double value) {
    return new double[] {value};
  }
}
