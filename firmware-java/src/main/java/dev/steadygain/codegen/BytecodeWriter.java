package dev.steadygain.codegen;

import dev.steadygain.codegen.Instruction.Opcode;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;

/**
 * Writes a program as a subclass of {@link Kernel}. No name or text of a user's reaches the class.
 */
final class BytecodeWriter {
  /** The JIT leaves alone any method of more bytes than this. */
  private static final int MAX_METHOD_BYTES = 8000;

  /** The instructions first tried in one method. Longer ones run no faster, and compile slower. */
  private static final int PART_SIZE = 400;

  private static final String NAME = InstructionWriter.BASE + "$Compiled";

  /**
   * A class file.
   *
   * @param spills how many results pass from one of its methods to another
   */
  record Written(byte[] bytes, int spills) {}

  private final List<Instruction> program;
  private final List<Double> embedded;
  private final int partSize;
  private final ClassWriter type = new ClassWriter(ClassWriter.COMPUTE_FRAMES);
  private int spills;
  private int largestMethod;

  private BytecodeWriter(List<Instruction> program, List<Double> embedded, int partSize) {
    this.program = program;
    this.embedded = embedded;
    this.partSize = partSize;
  }

  /**
   * Writes the class, in methods that are all short enough for the JIT.
   *
   * @param embedded the constants, or none if they are to be read from the kernel's array
   * @param results those of {@link Kernel#runOver}, or null to leave that out
   */
  static Written write(
      List<Instruction> program, List<Double> embedded, Kernel.@Nullable Results results) {
    for (int partSize = PART_SIZE; ; ) {
      BytecodeWriter writer = new BytecodeWriter(program, embedded, partSize);
      writer.writeClass(results);
      if (writer.largestMethod <= MAX_METHOD_BYTES) {
        return new Written(writer.type.toByteArray(), writer.spills);
      }
      partSize =
          (int)
              (0.9 * Math.min(partSize, program.size()) * MAX_METHOD_BYTES / writer.largestMethod);
    }
  }

  private void writeClass(Kernel.@Nullable Results results) {
    type.visit(
        Opcodes.V17,
        Opcodes.ACC_FINAL | Opcodes.ACC_SUPER,
        NAME,
        null,
        InstructionWriter.BASE,
        null);
    MethodVisitor constructor = type.visitMethod(0, "<init>", "()V", null, null);
    constructor.visitVarInsn(Opcodes.ALOAD, 0);
    constructor.visitMethodInsn(
        Opcodes.INVOKESPECIAL, InstructionWriter.BASE, "<init>", "()V", false);
    constructor.visitInsn(Opcodes.RETURN);
    constructor.visitMaxs(0, 0);
    int[] spillPlaces = placeSpills();
    int parts = Math.max(1, (program.size() + partSize - 1) / partSize);
    for (int part = 0; part < parts; part++) {
      MethodVisitor code = method(parts == 1 ? "run" : "part" + part, PartWriter.DESCRIPTOR);
      int end = Math.min(program.size(), (part + 1) * partSize);
      int size =
          new PartWriter(code, program, embedded, part * partSize, end, spillPlaces)
              .writeMethod(spills > 0);
      largestMethod = Math.max(largestMethod, size);
    }
    if (parts > 1) {
      writeCalls(parts);
    } else if (results != null) {
      int size =
          new LoopWriter(method("runOver", LoopWriter.DESCRIPTOR), program, embedded, results)
              .writeMethod();
      largestMethod = Math.max(largestMethod, size);
    }
  }

  private MethodVisitor method(String name, String descriptor) {
    return type.visitMethod(Opcodes.ACC_PUBLIC | Opcodes.ACC_FINAL, name, descriptor, null, null);
  }

  /** Gives a place to each result that a later part needs, and cannot simply read again. */
  private int[] placeSpills() {
    int[] places = new int[program.size()];
    Arrays.fill(places, -1);
    for (int i = 0; i < program.size(); i++) {
      for (int operand : program.get(i).operands()) {
        Opcode source = program.get(operand).opcode();
        boolean again =
            source == Opcode.CONSTANT || (source.reads() && !program.get(i).opcode().stores());
        if (!again && operand / partSize != i / partSize && places[operand] < 0) {
          places[operand] = spills++;
        }
      }
    }
    return places;
  }

  private void writeCalls(int parts) {
    MethodVisitor code = method("run", PartWriter.DESCRIPTOR);
    Label failed = new Label();
    for (int part = 0; part < parts; part++) {
      for (int local = 0; local < 3; local++) {
        code.visitVarInsn(Opcodes.ALOAD, local);
      }
      code.visitMethodInsn(
          Opcodes.INVOKEVIRTUAL, NAME, "part" + part, PartWriter.DESCRIPTOR, false);
      code.visitJumpInsn(Opcodes.IFEQ, failed);
    }
    code.visitInsn(Opcodes.ICONST_1);
    code.visitInsn(Opcodes.IRETURN);
    code.visitLabel(failed);
    code.visitInsn(Opcodes.ICONST_0);
    code.visitInsn(Opcodes.IRETURN);
    code.visitMaxs(0, 0);
  }
}
