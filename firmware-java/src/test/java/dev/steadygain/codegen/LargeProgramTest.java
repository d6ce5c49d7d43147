package dev.steadygain.codegen;

import static org.assertj.core.api.Assertions.assertThat;

import dev.steadygain.kalman.CovarianceMatrix;
import dev.steadygain.kalman.SparseCode;
import dev.steadygain.model.Model;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.objectweb.asm.ClassReader;

/** HotSpot never compiles a method of more than 8,000 bytes. */
class LargeProgramTest {
  private static final int SIZE = Model.MAX_STATES;

  /** FPFᵀ with nothing to skip, which is more than the compiled step of any model holds. */
  private static Program densePrediction() {
    SparseCode code = new SparseCode(new Program(), SIZE);
    int[] transition =
        IntStream.range(0, SIZE * SIZE).map(i -> code.constant(Math.sin(i + 1.0))).toArray();
    int[] covariance = IntStream.range(0, SIZE * SIZE).map(code.program::load).toArray();
    int[] result = code.sandwich(transition, covariance, code.identity());
    for (int i = 0; i < result.length; i++) {
      code.program.store(i, result[i]);
    }
    return code.program;
  }

  @Test
  void everyMethodOfTheLargestIsShortEnoughToBeCompiled() {
    ClassReader type =
        new ClassReader(BytecodeWriter.write(densePrediction().whole(), List.of(), null).bytes());
    char[] text = new char[type.getMaxStringLength()];
    // With no interfaces and no fields the methods come next, and each has its code alone.
    int methods = type.readUnsignedShort(type.header + 10);
    assertThat(methods).isGreaterThan(100);
    for (int i = 0, at = type.header + 12; i < methods; i++, at += 14 + type.readInt(at + 10)) {
      assertThat(type.readUTF8(at + 8, text)).isEqualTo("Code");
      assertThat(type.readInt(at + 18)).isBetween(1, 8000);
    }
  }

  @Test
  void itsPartsGiveWhatLoopsGive() {
    CovarianceMatrix wanted = new CovarianceMatrix(SIZE);
    Arrays.setAll(wanted.entries, i -> 1.0 / (1 + i / SIZE + i % SIZE));
    double[] memory = wanted.entries.clone();
    wanted.predict(
        IntStream.range(0, SIZE * SIZE).mapToDouble(i -> Math.sin(i + 1.0)).toArray(),
        IntStream.range(0, SIZE * SIZE).mapToDouble(i -> i % (SIZE + 1) == 0 ? 1 : 0).toArray());
    assertThat(densePrediction().compile().run(memory, memory)).isTrue();
    assertThat(memory).isEqualTo(wanted.entries);
  }
}
