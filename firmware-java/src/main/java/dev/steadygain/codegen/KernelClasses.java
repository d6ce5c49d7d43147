package dev.steadygain.codegen;

import dev.steadygain.expression.LookupTable;
import java.lang.invoke.MethodHandles;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Defines each program's class once, so that a warm-up or another thread shares its compiled code.
 */
final class KernelClasses {
  private static final int MAX_KEPT = 512;
  private static final Map<List<Object>, Defined> DEFINED = new HashMap<>();

  private record Defined(Class<? extends Kernel> type, int spills) {}

  private KernelClasses() {}

  static synchronized Kernel instantiate(
      List<Instruction> program,
      List<Double> constants,
      List<LookupTable> tables,
      boolean embed,
      Kernel.@Nullable Results results) {
    List<Double> embedded = embed ? constants : List.of();
    List<Object> key = List.of(program, embedded, results == null ? -1 : results.firstSlot());
    try {
      Defined defined = DEFINED.get(key);
      if (defined == null) {
        BytecodeWriter.Written written = BytecodeWriter.write(program, embedded, results);
        Class<?> type =
            MethodHandles.lookup().defineHiddenClass(written.bytes(), true).lookupClass();
        defined = new Defined(type.asSubclass(Kernel.class), written.spills());
        if (DEFINED.size() == MAX_KEPT) {
          DEFINED.clear();
        }
        DEFINED.put(key, defined);
      }
      double[] numbers = new double[constants.size()];
      for (int i = 0; i < numbers.length; i++) {
        numbers[i] = constants.get(i);
      }
      return instantiate(
          defined.type(), numbers, tables.toArray(new LookupTable[0]), defined.spills());
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("A compiled model could not be loaded", e);
    }
  }

  static Kernel instantiate(
      Class<? extends Kernel> type, double[] constants, LookupTable[] tables, int spilled) {
    try {
      Kernel kernel = type.getDeclaredConstructor().newInstance();
      kernel.constants = constants;
      kernel.tables = tables;
      kernel.spill = new double[spilled];
      return kernel;
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("A compiled model could not be loaded", e);
    }
  }
}
