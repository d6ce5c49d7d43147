package dev.steadygain.design;

import static org.assertj.core.api.Assertions.assertThat;

import dev.steadygain.design.RandomModel.Family;
import dev.steadygain.design.assumptions.AccurateIntegrator;
import dev.steadygain.design.assumptions.Assumption;
import dev.steadygain.design.assumptions.NoFalseRejections;
import dev.steadygain.design.assumptions.WholeTurns;
import dev.steadygain.design.assumptions.WithinRanges;
import dev.steadygain.model.FilterKind;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** The search over awkward models; the property steadygain.models sets how many. */
@Tag("slow")
class ModelSearchTest {
  /** A search with a mend taken out must find a fault within so many models of one family. */
  private static final int PATIENCE = 60;

  @Test
  void noBoundIsContradictedAndNoPickDoesHarm() {
    int models = Integer.getInteger("steadygain.models", 48);
    List<String> faults = new ArrayList<>();
    int bounds = 0;
    for (int seed = 0; seed < models; seed++) {
      ModelSearch.Result result = ModelSearch.PRODUCT.examine(seed);
      bounds += result.bounds();
      if (!result.faults().isEmpty()) {
        faults.add(String.join("\n", result.faults()) + "\n" + new RandomModel(seed).text());
      }
    }
    assertThat(faults).isEmpty();
    assertThat(bounds).as("the bounds that were tested").isGreaterThan(5 * models);
  }

  private static ModelSearch without(Class<? extends Assumption> check) {
    return new ModelSearch(
        Assumption.all().stream().filter(each -> !check.isInstance(each)).toList(),
        FilterKind.AUTO);
  }

  private static void assertFinds(ModelSearch search, Family family, String fault) {
    assertThat(
            IntStream.range(0, PATIENCE)
                .anyMatch(
                    k ->
                        search.examine(RandomModel.seed(family, k)).faults().stream()
                            .anyMatch(found -> found.contains(fault))))
        .as("a filter that is " + fault)
        .isTrue();
  }

  @Test
  void itFindsAnIntegratorThatIsTrustedEverywhere() {
    assertFinds(without(AccurateIntegrator.class), Family.FAR_START, "above its upper bound");
  }

  @Test
  void itFindsADriftThatIsNotPeriodic() {
    assertFinds(without(WholeTurns.class), Family.PERIOD, "above its upper bound");
  }

  @Test
  void itFindsAGateThatIsTakenToBeFree() {
    assertFinds(without(NoFalseRejections.class), Family.GATE, "above its upper bound");
  }

  @Test
  void itFindsBothBoundsThatARangeBreaks() {
    assertFinds(without(WithinRanges.class), Family.TIGHT_RANGE, "above its upper bound");
    assertFinds(without(WithinRanges.class), Family.TIGHT_RANGE, "below the lower bound");
  }

  @Test
  void itFindsAPickThatIgnoresInputsOrFarStarts() {
    ModelSearch atRest = new ModelSearch(Assumption.all(), FilterKind.SSKF);
    assertFinds(atRest, Family.MOVING_INPUT, "the pick");
    assertFinds(atRest, Family.PENDULUM, "the pick");
  }
}
