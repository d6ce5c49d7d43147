package dev.steadygain.run;

import static org.assertj.core.api.Assertions.assertThat;

import dev.steadygain.codegen.VectorFunction;
import dev.steadygain.emulator.Machine;
import dev.steadygain.expression.Expression;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class FunctionBitsTest {
  @Test
  void compiledCodeGivesTheBitsThatDesignWorksWith() {
    List<Expression> functions = FunctionBits.functions();
    VectorFunction compiled = new VectorFunction(functions, FunctionBits.VARIABLES).twin();
    Random random = new Random(2);
    double[] point = new double[2];
    double[] values = new double[functions.size()];
    for (int i = 0; i < 2000; i++) {
      FunctionBits.draw(random, point);
      compiled.evaluate(point, values);
      assertThat(values)
          .as("at %s, %s", point[0], point[1])
          .isEqualTo(
              functions.stream()
                  .mapToDouble(
                      function ->
                          function.evaluate(name -> point[FunctionBits.VARIABLES.indexOf(name)]))
                  .toArray());
    }
  }

  @Test
  void noFunctionMakesGarbage() {
    assertThat(FunctionBits.run()[1]).isZero();
  }

  @Tag("slow")
  @ParameterizedTest
  @EnumSource(names = {"ARM64", "ARMHF"})
  void everyFunctionGivesTheSameBitsOnArm(Machine machine) throws Exception {
    Process arm =
        new ProcessBuilder(
                machine.java(
                    "-cp", System.getProperty("java.class.path"), FunctionBits.class.getName()))
            .start();
    assertThat(new String(arm.getInputStream().readAllBytes(), StandardCharsets.UTF_8))
        .isEqualTo(FunctionBits.run()[0] + "\n");
  }
}
