package dev.steadygain.codegen;

import dev.steadygain.codegen.Instruction.Opcode;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;

/** Writes {@link Kernel#runOver}: a short program in a loop, with its memory in local variables. */
final class LoopWriter extends InstructionWriter {
  static final String DESCRIPTOR = "([[D[[D[DII)I";

  private static final int INPUTS = 1;
  private static final int RESULTS = 2;
  private static final int MEMORY = 3;
  private static final int AT = 4;
  private static final int END = 5;

  private final Kernel.Results results;

  // The local variable of each input's array, each result's array, and each slot that is loaded.
  private final Map<Integer, Integer> inputs = new TreeMap<>();
  private final Map<Integer, Integer> outputs = new TreeMap<>();
  private final Map<Integer, Integer> slots = new TreeMap<>();

  LoopWriter(
      MethodVisitor code,
      List<Instruction> program,
      List<Double> embedded,
      Kernel.Results results) {
    super(code, program, embedded, 0, program.size(), END + 1);
    this.results = results;
  }

  /** Writes the method, and returns its size in bytes. */
  int writeMethod() {
    List<Integer> stored = new ArrayList<>();
    for (Instruction instruction : program) {
      int slot = instruction.detail();
      if (instruction.opcode() == Opcode.INPUT) {
        inputs.put(slot, fetchArray(INPUTS, slot));
      } else if (instruction.opcode() == Opcode.LOAD) {
        slots.put(slot, newLocal(2));
        pushPlace(MEMORY, slot);
        code.visitInsn(Opcodes.DALOAD);
        code.visitVarInsn(Opcodes.DSTORE, localOf(slots, slot));
      } else if (instruction.opcode() == Opcode.STORE && results.holds(slot)) {
        outputs.put(slot, fetchArray(RESULTS, slot - results.firstSlot()));
      } else if (instruction.opcode() == Opcode.STORE && slots.containsKey(slot)) {
        stored.add(slot);
      }
    }
    Label again = new Label();
    Label done = new Label();
    code.visitLabel(again);
    code.visitVarInsn(Opcodes.ILOAD, AT);
    code.visitVarInsn(Opcodes.ILOAD, END);
    code.visitJumpInsn(Opcodes.IF_ICMPGE, done);
    writeAll(done);
    code.visitIincInsn(AT, 1);
    code.visitJumpInsn(Opcodes.GOTO, again);
    code.visitLabel(done);
    for (int slot : stored) {
      pushPlace(MEMORY, slot);
      code.visitVarInsn(Opcodes.DLOAD, localOf(slots, slot));
      code.visitInsn(Opcodes.DASTORE);
    }
    Label last = new Label();
    code.visitLabel(last);
    code.visitVarInsn(Opcodes.ILOAD, AT);
    code.visitInsn(Opcodes.IRETURN);
    code.visitMaxs(0, 0);
    return last.getOffset() + 3;
  }

  private int fetchArray(int arrays, int index) {
    int local = newLocal(1);
    pushPlace(arrays, index);
    code.visitInsn(Opcodes.AALOAD);
    code.visitVarInsn(Opcodes.ASTORE, local);
    return local;
  }

  private static int localOf(Map<Integer, Integer> locals, int slot) {
    return Objects.requireNonNull(locals.get(slot));
  }

  @Override
  void read(Instruction instruction) {
    if (instruction.opcode() == Opcode.LOAD) {
      code.visitVarInsn(Opcodes.DLOAD, localOf(slots, instruction.detail()));
    } else {
      code.visitVarInsn(Opcodes.ALOAD, localOf(inputs, instruction.detail()));
      code.visitVarInsn(Opcodes.ILOAD, AT);
      code.visitInsn(Opcodes.DALOAD);
    }
  }

  @Override
  void write(Instruction instruction) {
    int slot = instruction.detail();
    if (slots.containsKey(slot)) {
      push(instruction.first());
      code.visitVarInsn(Opcodes.DSTORE, localOf(slots, slot));
      return;
    }
    if (outputs.containsKey(slot)) {
      code.visitVarInsn(Opcodes.ALOAD, localOf(outputs, slot));
      code.visitVarInsn(Opcodes.ILOAD, AT);
    } else {
      pushPlace(MEMORY, slot);
    }
    push(instruction.first());
    code.visitInsn(Opcodes.DASTORE);
  }

  @Override
  boolean isPassedOn(int index) {
    return false;
  }

  @Override
  void pushSpillPlace(int index) {
    throw new IllegalStateException("A loop is one method.");
  }
}
