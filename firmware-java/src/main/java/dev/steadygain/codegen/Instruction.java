package dev.steadygain.codegen;

/**
 * One step of a program. Its result is known by its place in the program.
 *
 * @param detail a slot, or the ordinal of a function or an operator
 * @param first an earlier result, or {@link #NONE}; likewise the second
 */
record Instruction(Opcode opcode, int detail, int first, int second) {
  static final int NONE = -1;

  enum Opcode {
    INPUT,
    LOAD,
    CONSTANT,
    CALL,
    BINARY,
    GROWTH_INTEGRAL,
    REQUIRE_AT_MOST,
    REQUIRE_ZERO_OR_AT_LEAST,
    STORE,
    OUTPUT;

    boolean hasEffect() {
      return switch (this) {
        case INPUT, LOAD, CONSTANT, CALL, BINARY, GROWTH_INTEGRAL -> false;
        case REQUIRE_AT_MOST, REQUIRE_ZERO_OR_AT_LEAST, STORE, OUTPUT -> true;
      };
    }
  }

  int[] operands() {
    if (second == NONE) {
      return first == NONE ? new int[0] : new int[] {first};
    }
    return new int[] {first, second};
  }

  /** Returns this instruction for a program in which each result has moved to a new place. */
  Instruction renumbered(int[] places) {
    return new Instruction(
        opcode,
        detail,
        first == NONE ? NONE : places[first],
        second == NONE ? NONE : places[second]);
  }

  // Written out because a record's own pair is linked at first use, which slows a board's start.
  @Override
  public boolean equals(Object other) {
    return other instanceof Instruction that
        && opcode == that.opcode
        && detail == that.detail
        && first == that.first
        && second == that.second;
  }

  @Override
  public int hashCode() {
    return ((opcode.ordinal() * 131 + detail) * 8191 + first) * 8191 + second;
  }
}
