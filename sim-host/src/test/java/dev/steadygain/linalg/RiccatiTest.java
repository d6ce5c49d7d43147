package dev.steadygain.linalg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.Gson;
import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import dev.steadygain.replay.Invocation;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

class RiccatiTest {
  private static SimpleMatrix scalar(double value) {
    return Matrices.of(1, 1, new double[] {value});
  }

  private static SimpleMatrix matrix(JsonObject from, String key) {
    return new SimpleMatrix(new Gson().fromJson(from.get(key), double[][].class));
  }

  private static SimpleMatrix solved(LinearSystem system) {
    Riccati.Solution outcome = Riccati.solve(system);
    assertThat(outcome).isInstanceOf(Riccati.Solved.class);
    SimpleMatrix root = ((Riccati.Solved) outcome).predicted();
    assertThat(Matrices.isStable(system.closedLoop(system.kalmanGain(root)))).isTrue();
    return root;
  }

  @Test
  void everyReferenceCaseIsSolved() throws IOException {
    JsonArray cases =
        JsonParser.parseString(Files.readString(Invocation.sharedFile("reference/riccati.json")))
            .getAsJsonObject()
            .getAsJsonArray("cases");
    assertThat(cases).isNotEmpty();
    for (JsonElement element : cases) {
      JsonObject each = element.getAsJsonObject();
      SimpleMatrix root =
          solved(
              new LinearSystem(
                  matrix(each, "F"), matrix(each, "Q"), matrix(each, "C"), matrix(each, "R")));
      SimpleMatrix expected = matrix(each, "M");
      assertThat(root.minus(expected).normF())
          .as(each.get("name").getAsString())
          .isLessThanOrEqualTo(1e-7 * expected.normF());
    }
  }

  @Test
  void anUnstableModeWithNoNoiseGetsTheStabilisingRoot() {
    assertThat(solved(new LinearSystem(scalar(2), scalar(0), scalar(1), scalar(1))).get(0))
        .isCloseTo(3, within(1e-12));
  }

  @Test
  void aRankOneNoiseIsAcceptedDespiteRounding() {
    for (double step : new double[] {0.1, 0.003, 1e-4}) {
      SimpleMatrix push = Matrices.of(2, 1, new double[] {step * step / 2, step});
      LinearSystem system =
          new LinearSystem(
              Matrices.of(2, 2, new double[] {1, step, 0, 1}),
              push.mult(push.transpose()),
              Matrices.of(1, 2, new double[] {1, 0}),
              scalar(0.01));
      SimpleMatrix root = solved(system);
      SimpleMatrix next = system.predict(system.correct(root, system.kalmanGain(root)));
      assertThat(Matrices.distance(next, root)).isLessThan(1e-10);
      SimpleMatrix factor = Matrices.squareRoot(system.q());
      assertThat(Matrices.distance(factor.mult(factor.transpose()), system.q())).isLessThan(1e-12);
    }
  }

  @Test
  @Timeout(60)
  void aLastingModeThatNoSensorSeesIsNamed() {
    LinearSystem system =
        new LinearSystem(
            SimpleMatrix.diag(0.5, 1),
            SimpleMatrix.identity(2),
            Matrices.of(1, 2, new double[] {1, 0}),
            scalar(1));
    assertThat(Riccati.solve(system)).isEqualTo(new Riccati.Undetectable(List.of(1)));
  }

  @Test
  void aConstantWithNoNoiseNeverSettles() {
    assertThat(Riccati.solve(new LinearSystem(scalar(1), scalar(0), scalar(1), scalar(1))))
        .isEqualTo(new Riccati.Unsettled());
  }
}
