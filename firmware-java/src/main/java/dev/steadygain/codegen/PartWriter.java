package dev.steadygain.codegen;

import dev.steadygain.codegen.Instruction.Opcode;
import java.util.List;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;

/** Writes one of the methods that between them run a program once. */
final class PartWriter extends InstructionWriter {
  static final String DESCRIPTOR = "([D[D)Z";

  private static final int INPUT = 1;
  private static final int MEMORY = 2;
  private static final int SPILL = 3;

  private final int[] spillPlaces;

  /** A spill place is negative for a result that no later method needs. */
  PartWriter(
      MethodVisitor code,
      List<Instruction> program,
      List<Double> embedded,
      int start,
      int end,
      int[] spillPlaces) {
    super(code, program, embedded, start, end, SPILL + 1);
    this.spillPlaces = spillPlaces;
  }

  /** Writes the method, and returns its size in bytes. */
  int writeMethod(boolean spills) {
    if (spills) {
      pushField("spill", "[D");
      code.visitVarInsn(Opcodes.ASTORE, SPILL);
    }
    Label failed = new Label();
    writeAll(failed);
    code.visitInsn(Opcodes.ICONST_1);
    code.visitInsn(Opcodes.IRETURN);
    code.visitLabel(failed);
    code.visitInsn(Opcodes.ICONST_0);
    code.visitInsn(Opcodes.IRETURN);
    code.visitMaxs(0, 0);
    return failed.getOffset() + 2;
  }

  @Override
  void read(Instruction instruction) {
    pushPlace(instruction.opcode() == Opcode.INPUT ? INPUT : MEMORY, instruction.detail());
    code.visitInsn(Opcodes.DALOAD);
  }

  @Override
  void write(Instruction instruction) {
    pushPlace(instruction.opcode() == Opcode.OUTPUT ? INPUT : MEMORY, instruction.detail());
    push(instruction.first());
    code.visitInsn(Opcodes.DASTORE);
  }

  @Override
  boolean isPassedOn(int index) {
    return spillPlaces[index] >= 0;
  }

  @Override
  void pushSpillPlace(int index) {
    pushPlace(SPILL, spillPlaces[index]);
  }
}
