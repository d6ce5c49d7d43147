package dev.steadygain.codegen;

import dev.steadygain.codegen.Instruction.Opcode;
import dev.steadygain.expression.Elementary;
import dev.steadygain.expression.MathFunction;
import dev.steadygain.expression.Operator;
import java.util.List;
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
      case CALL -> {
        writeCall(code, MathFunction.values()[instruction.detail()]);
        keep(code, index);
      }
      case BINARY -> {
        writeBinary(code, Operator.values()[instruction.detail()]);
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

  private static void writeCall(MethodVisitor code, MathFunction function) {
    switch (function) {
      case NEGATE -> code.visitInsn(Opcodes.DNEG);
      case SQRT, ABS ->
          code.visitMethodInsn(
              Opcodes.INVOKESTATIC, "java/lang/Math", function.word(), "(D)D", false);
      case SIGN ->
          code.visitMethodInsn(Opcodes.INVOKESTATIC, "java/lang/Math", "signum", "(D)D", false);
      default ->
          code.visitMethodInsn(Opcodes.INVOKESTATIC, ELEMENTARY, function.word(), "(D)D", false);
    }
  }

  private static void writeBinary(MethodVisitor code, Operator operator) {
    switch (operator) {
      case ADD -> code.visitInsn(Opcodes.DADD);
      case SUBTRACT -> code.visitInsn(Opcodes.DSUB);
      case MULTIPLY -> code.visitInsn(Opcodes.DMUL);
      case DIVIDE -> code.visitInsn(Opcodes.DDIV);
      case POWER -> code.visitMethodInsn(Opcodes.INVOKESTATIC, ELEMENTARY, "pow", "(DD)D", false);
      case MIN -> code.visitMethodInsn(Opcodes.INVOKESTATIC, ELEMENTARY, "min", "(DD)D", false);
      case MAX -> code.visitMethodInsn(Opcodes.INVOKESTATIC, ELEMENTARY, "max", "(DD)D", false);
    }
  }
}
