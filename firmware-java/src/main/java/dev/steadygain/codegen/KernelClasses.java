package dev.steadygain.codegen;

import dev.steadygain.expression.LookupTable;
import java.lang.invoke.MethodHandles;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Defines each program's class once, so that a warm-up or another thread shares its compiled code.
 */
final class KernelClasses {
  private static final int MAX_KEPT = 512;
  private static final Map<List<Object>, Class<? extends Kernel>> DEFINED = new HashMap<>();

  private KernelClasses() {}

  static synchronized Kernel instantiate(
      List<Instruction> program, List<Double> constants, List<LookupTable> tables, boolean embed) {
    List<Double> embedded = embed ? constants : List.of();
    List<Object> key = List.of(program, embedded);
    try {
      Class<? extends Kernel> type = DEFINED.get(key);
      if (type == null) {
        byte[] bytes = new BytecodeWriter(program, embedded).write();
        type =
            MethodHandles.lookup()
                .defineHiddenClass(bytes, true)
                .lookupClass()
                .asSubclass(Kernel.class);
        if (DEFINED.size() == MAX_KEPT) {
          DEFINED.clear();
        }
        DEFINED.put(key, type);
      }
      return instantiate(
          type,
          constants.stream().mapToDouble(value -> value).toArray(),
          tables.toArray(new LookupTable[0]),
          program.size() > BytecodeWriter.PART_SIZE ? program.size() : 0);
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
