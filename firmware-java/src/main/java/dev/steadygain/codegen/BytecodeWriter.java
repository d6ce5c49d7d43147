package dev.steadygain.codegen;

import dev.steadygain.codegen.Instruction.Opcode;
import dev.steadygain.expression.Elementary;
import dev.steadygain.expression.LookupTable;
import dev.steadygain.expression.MathFunction;
import dev.steadygain.expression.Operator;
import dev.steadygain.expression.Relation;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/**
 * Writes a program as a subclass of {@link Kernel}. No name or text of a user's reaches the class.
 */
final class BytecodeWriter {
  /** Instructions in one method: the JIT leaves alone any method of more than 8,000 bytes. */
  static final int PART_SIZE = 280;

  private static final String BASE = Type.getInternalName(Kernel.class);
  private static final String NAME = BASE + "$Compiled";
  private static final String ELEMENTARY = Type.getInternalName(Elementary.class);
  private static final String RUN = "([D[D)Z";
  private static final int INPUT = 1;
  private static final int MEMORY = 2;

  private final List<Instruction> program;
  private final List<Double> embedded;
  private final boolean[] usedByLaterPart;
  private final ClassWriter type = new ClassWriter(ClassWriter.COMPUTE_FRAMES);

  /** With no constants to embed, they are read from the kernel's array. */
  BytecodeWriter(List<Instruction> program, List<Double> embedded) {
    this.program = program;
    this.embedded = embedded;
    usedByLaterPart = new boolean[program.size()];
    for (int i = 0; i < program.size(); i++) {
      for (int operand : program.get(i).operands()) {
        usedByLaterPart[operand] |= operand / PART_SIZE != i / PART_SIZE;
      }
    }
  }

  byte[] write() {
    type.visit(Opcodes.V17, Opcodes.ACC_FINAL | Opcodes.ACC_SUPER, NAME, null, BASE, null);
    MethodVisitor constructor = type.visitMethod(0, "<init>", "()V", null, null);
    constructor.visitVarInsn(Opcodes.ALOAD, 0);
    constructor.visitMethodInsn(Opcodes.INVOKESPECIAL, BASE, "<init>", "()V", false);
    constructor.visitInsn(Opcodes.RETURN);
    constructor.visitMaxs(0, 0);
    for (int start = 0; start == 0 || start < program.size(); start += PART_SIZE) {
      writePart(start);
    }
    return type.toByteArray();
  }

  /** Each part ends by calling the next. */
  private void writePart(int start) {
    MethodVisitor code =
        type.visitMethod(Opcodes.ACC_PUBLIC | Opcodes.ACC_FINAL, partName(start), RUN, null, null);
    Label failed = new Label();
    int end = Math.min(program.size(), start + PART_SIZE);
    for (int i = start; i < end; i++) {
      writeInstruction(code, i, failed);
    }
    if (end < program.size()) {
      for (int local = 0; local <= MEMORY; local++) {
        code.visitVarInsn(Opcodes.ALOAD, local);
      }
      code.visitMethodInsn(Opcodes.INVOKEVIRTUAL, NAME, partName(end), RUN, false);
    } else {
      code.visitInsn(Opcodes.ICONST_1);
    }
    code.visitInsn(Opcodes.IRETURN);
    code.visitLabel(failed);
    code.visitInsn(Opcodes.ICONST_0);
    code.visitInsn(Opcodes.IRETURN);
    code.visitMaxs(0, 0);
  }

  private static String partName(int start) {
    return start == 0 ? "run" : "from" + start;
  }

  private void writeInstruction(MethodVisitor code, int index, Label failed) {
    Instruction instruction = program.get(index);
    if (instruction.opcode() == Opcode.STORE || instruction.opcode() == Opcode.OUTPUT) {
      code.visitVarInsn(Opcodes.ALOAD, instruction.opcode() == Opcode.STORE ? MEMORY : INPUT);
      code.visitLdcInsn(instruction.detail());
    }
    // A function is called through its own entry, a constant that the JIT sees through.
    Enum<?> entry = entryOf(instruction);
    if (entry != null && inlineOpcode(entry) == Opcodes.NOP) {
      Class<?> owner = entry.getDeclaringClass();
      code.visitFieldInsn(
          Opcodes.GETSTATIC, Type.getInternalName(owner), entry.name(), Type.getDescriptor(owner));
    } else if (instruction.opcode() == Opcode.LOOK_UP) {
      code.visitVarInsn(Opcodes.ALOAD, 0);
      code.visitFieldInsn(
          Opcodes.GETFIELD, BASE, "tables", Type.getDescriptor(LookupTable[].class));
      code.visitLdcInsn(instruction.detail());
      code.visitInsn(Opcodes.AALOAD);
    }
    for (int operand : instruction.operands()) {
      push(code, operand, index);
    }
    switch (instruction.opcode()) {
      case INPUT, LOAD -> {
        code.visitVarInsn(Opcodes.ALOAD, instruction.opcode() == Opcode.INPUT ? INPUT : MEMORY);
        code.visitLdcInsn(instruction.detail());
        code.visitInsn(Opcodes.DALOAD);
        keep(code, index);
      }
      case CONSTANT -> {}
      case CALL, BINARY, COMPARE -> {
        writeApply(code, Objects.requireNonNull(entry));
        keep(code, index);
      }
      case LOOK_UP -> {
        code.visitMethodInsn(
            Opcodes.INVOKEVIRTUAL, Type.getInternalName(LookupTable.class), "apply", "(D)D", false);
        keep(code, index);
      }
      case CHOOSE -> {
        code.visitMethodInsn(Opcodes.INVOKESTATIC, BASE, "choose", "(DDD)D", false);
        keep(code, index);
      }
      case GROWTH_INTEGRAL -> {
        code.visitMethodInsn(Opcodes.INVOKESTATIC, ELEMENTARY, "growthIntegral", "(DD)D", false);
        keep(code, index);
      }
      case REQUIRE_AT_MOST -> {
        code.visitInsn(Opcodes.DCMPG);
        code.visitJumpInsn(Opcodes.IFGT, failed);
      }
      case REQUIRE_ZERO_OR_AT_LEAST -> {
        Label passed = new Label();
        code.visitInsn(Opcodes.DCMPL);
        code.visitJumpInsn(Opcodes.IFGE, passed);
        push(code, instruction.first(), index);
        code.visitInsn(Opcodes.DCONST_0);
        code.visitInsn(Opcodes.DCMPL);
        code.visitJumpInsn(Opcodes.IFNE, failed);
        code.visitLabel(passed);
      }
      case STORE, OUTPUT -> code.visitInsn(Opcodes.DASTORE);
    }
  }

  private void push(MethodVisitor code, int operand, int user) {
    Instruction source = program.get(operand);
    if (source.opcode() == Opcode.CONSTANT && !embedded.isEmpty()) {
      code.visitLdcInsn(embedded.get(source.detail()));
    } else if (source.opcode() == Opcode.CONSTANT) {
      element(code, "constants", source.detail());
      code.visitInsn(Opcodes.DALOAD);
    } else if (operand / PART_SIZE == user / PART_SIZE) {
      code.visitVarInsn(Opcodes.DLOAD, local(operand));
    } else {
      element(code, "spill", operand);
      code.visitInsn(Opcodes.DALOAD);
    }
  }

  private void keep(MethodVisitor code, int index) {
    code.visitVarInsn(Opcodes.DSTORE, local(index));
    if (usedByLaterPart[index]) {
      element(code, "spill", index);
      code.visitVarInsn(Opcodes.DLOAD, local(index));
      code.visitInsn(Opcodes.DASTORE);
    }
  }

  private static int local(int index) {
    return MEMORY + 1 + 2 * (index % PART_SIZE);
  }

  private static void element(MethodVisitor code, String field, int index) {
    code.visitVarInsn(Opcodes.ALOAD, 0);
    code.visitFieldInsn(Opcodes.GETFIELD, BASE, field, "[D");
    code.visitLdcInsn(index);
  }

  private static @Nullable Enum<?> entryOf(Instruction instruction) {
    return switch (instruction.opcode()) {
      case CALL -> MathFunction.values()[instruction.detail()];
      case BINARY -> Operator.values()[instruction.detail()];
      case COMPARE -> Relation.values()[instruction.detail()];
      default -> null;
    };
  }

  /** Returns the one opcode that does an entry's work, or NOP where it has to be called. */
  private static int inlineOpcode(Enum<?> entry) {
    if (entry instanceof Operator operator) {
      return switch (operator) {
        case ADD -> Opcodes.DADD;
        case SUBTRACT -> Opcodes.DSUB;
        case MULTIPLY -> Opcodes.DMUL;
        case DIVIDE -> Opcodes.DDIV;
        default -> Opcodes.NOP;
      };
    }
    return entry == MathFunction.NEGATE ? Opcodes.DNEG : Opcodes.NOP;
  }

  private static void writeApply(MethodVisitor code, Enum<?> entry) {
    if (inlineOpcode(entry) != Opcodes.NOP) {
      code.visitInsn(inlineOpcode(entry));
    } else {
      code.visitMethodInsn(
          Opcodes.INVOKEVIRTUAL,
          Type.getInternalName(entry.getDeclaringClass()),
          "apply",
          entry instanceof MathFunction ? "(D)D" : "(DD)D",
          false);
    }
  }
}
