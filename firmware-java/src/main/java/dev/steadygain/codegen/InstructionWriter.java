package dev.steadygain.codegen;

import dev.steadygain.codegen.Instruction.Opcode;
import dev.steadygain.expression.Elementary;
import dev.steadygain.expression.LookupTable;
import dev.steadygain.expression.MathFunction;
import dev.steadygain.expression.Operator;
import dev.steadygain.expression.Relation;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/**
 * Writes a run of a program's instructions into one method. A result that is used once stays on the
 * stack, and any other takes a local variable for just as long as it is needed.
 */
abstract class InstructionWriter {
  static final String BASE = Type.getInternalName(Kernel.class);

  private static final int NO_LOCAL = -1;

  /** Keeps the recursion, here and in the compiler, shallow. */
  private static final int MAX_NESTING = 24;

  final MethodVisitor code;
  final List<Instruction> program;

  private final List<Double> embedded;
  private final int start;
  private final int end;

  // By an instruction's place in the run.
  private final int[] usesLeft;
  private final int[] locals;
  private final boolean[] nested;

  private final Deque<Integer> freeLocals = new ArrayDeque<>();
  private int nextLocal;

  /** With no constants to embed, they are read from the kernel's array. */
  InstructionWriter(
      MethodVisitor code,
      List<Instruction> program,
      List<Double> embedded,
      int start,
      int end,
      int firstLocal) {
    this.code = code;
    this.program = program;
    this.embedded = embedded;
    this.start = start;
    this.end = end;
    nextLocal = firstLocal;
    usesLeft = new int[end - start];
    locals = new int[end - start];
    nested = new boolean[end - start];
    Arrays.fill(locals, NO_LOCAL);
  }

  /** Pushes what an INPUT or a LOAD reads. */
  abstract void read(Instruction instruction);

  /** Writes a STORE or an OUTPUT, whose value {@link #push} gives. */
  abstract void write(Instruction instruction);

  /** Tells whether a later method needs a result. */
  abstract boolean isPassedOn(int index);

  /** Pushes the array and the place through which a result passes from one method to another. */
  abstract void pushSpillPlace(int index);

  /** Takes a local variable of one slot or two, for good. */
  final int newLocal(int slots) {
    nextLocal += slots;
    return nextLocal - slots;
  }

  final void writeAll(Label failed) {
    findNesting();
    for (int i = start; i < end; i++) {
      Instruction instruction = program.get(i);
      if (instruction.opcode().hasEffect()) {
        writeEffect(instruction, failed);
      } else if (instruction.opcode() != Opcode.CONSTANT && !nested[i - start]) {
        compute(instruction);
        locals[i - start] = freeLocals.isEmpty() ? newLocal(2) : freeLocals.pop();
        code.visitVarInsn(Opcodes.DSTORE, locals[i - start]);
        if (isPassedOn(i)) {
          pushSpillPlace(i);
          usesLeft[i - start]++;
          push(i);
          code.visitInsn(Opcodes.DASTORE);
        }
      }
    }
  }

  private void findNesting() {
    // What is stored must be in hand before the first store changes the memory.
    boolean[] kept = new boolean[end - start];
    for (int i = start; i < end; i++) {
      Opcode user = program.get(i).opcode();
      for (int operand : program.get(i).operands()) {
        if (operand >= start) {
          usesLeft[operand - start] += user == Opcode.REQUIRE_ZERO_OR_AT_LEAST ? 2 : 1;
          kept[operand - start] |= user.stores();
        }
      }
    }
    int[] depth = new int[end - start];
    for (int i = start; i < end; i++) {
      Instruction instruction = program.get(i);
      int deepest = 0;
      for (int operand : instruction.operands()) {
        deepest = Math.max(deepest, operand >= start ? depth[operand - start] : 0);
      }
      boolean cheap =
          instruction.opcode().reads() || (usesLeft[i - start] == 1 && deepest < MAX_NESTING);
      nested[i - start] = cheap && !kept[i - start] && !isPassedOn(i);
      depth[i - start] = nested[i - start] ? deepest + 1 : 0;
    }
  }

  final void push(int index) {
    Instruction source = program.get(index);
    if (source.opcode() == Opcode.CONSTANT) {
      pushConstant(source.detail());
    } else if (index >= start && !nested[index - start]) {
      code.visitVarInsn(Opcodes.DLOAD, locals[index - start]);
      if (--usesLeft[index - start] == 0) {
        freeLocals.push(locals[index - start]);
      }
    } else if (index < start && isPassedOn(index)) {
      pushSpillPlace(index);
      code.visitInsn(Opcodes.DALOAD);
    } else {
      compute(source);
    }
  }

  private void pushConstant(int slot) {
    if (embedded.isEmpty()) {
      pushField("constants", "[D");
      pushInt(slot);
      code.visitInsn(Opcodes.DALOAD);
    } else {
      code.visitLdcInsn(embedded.get(slot));
    }
  }

  final void pushField(String name, String descriptor) {
    code.visitVarInsn(Opcodes.ALOAD, 0);
    code.visitFieldInsn(Opcodes.GETFIELD, BASE, name, descriptor);
  }

  /** Pushes the array in a local variable, and a place in it. */
  final void pushPlace(int array, int place) {
    code.visitVarInsn(Opcodes.ALOAD, array);
    pushInt(place);
  }

  final void pushInt(int value) {
    if (value <= Short.MAX_VALUE) {
      code.visitIntInsn(value <= Byte.MAX_VALUE ? Opcodes.BIPUSH : Opcodes.SIPUSH, value);
    } else {
      code.visitLdcInsn(value);
    }
  }

  private void compute(Instruction instruction) {
    // A function is called through its own entry, a constant that the JIT sees through.
    Enum<?> entry = entryOf(instruction);
    if (entry != null && inlineOpcode(entry) == Opcodes.NOP) {
      Class<?> owner = entry.getDeclaringClass();
      code.visitFieldInsn(
          Opcodes.GETSTATIC, Type.getInternalName(owner), entry.name(), Type.getDescriptor(owner));
    } else if (instruction.opcode() == Opcode.LOOK_UP) {
      pushField("tables", Type.getDescriptor(LookupTable[].class));
      pushInt(instruction.detail());
      code.visitInsn(Opcodes.AALOAD);
    }
    for (int operand : instruction.operands()) {
      push(operand);
    }
    switch (instruction.opcode()) {
      case INPUT, LOAD -> read(instruction);
      case LOOK_UP ->
          code.visitMethodInsn(
              Opcodes.INVOKEVIRTUAL,
              Type.getInternalName(LookupTable.class),
              "apply",
              "(D)D",
              false);
      case CHOOSE -> code.visitMethodInsn(Opcodes.INVOKESTATIC, BASE, "choose", "(DDD)D", false);
      case GROWTH_INTEGRAL ->
          code.visitMethodInsn(
              Opcodes.INVOKESTATIC,
              Type.getInternalName(Elementary.class),
              "growthIntegral",
              "(DD)D",
              false);
      default -> writeApply(code, Objects.requireNonNull(entry));
    }
  }

  private void writeEffect(Instruction instruction, Label failed) {
    if (instruction.opcode().stores()) {
      write(instruction);
      return;
    }
    push(instruction.first());
    push(instruction.second());
    if (instruction.opcode() == Opcode.REQUIRE_AT_MOST) {
      code.visitInsn(Opcodes.DCMPG);
      code.visitJumpInsn(Opcodes.IFGT, failed);
      return;
    }
    Label passed = new Label();
    code.visitInsn(Opcodes.DCMPL);
    code.visitJumpInsn(Opcodes.IFGE, passed);
    push(instruction.first());
    code.visitInsn(Opcodes.DCONST_0);
    code.visitInsn(Opcodes.DCMPL);
    code.visitJumpInsn(Opcodes.IFNE, failed);
    code.visitLabel(passed);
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
