package dev.steadygain.codegen;

/**
 * One step of a program. Its result is known by its place in the program.
 *
 * @param detail a slot, or the ordinal of a function, an operator or a comparison, or the place of
 *     a table
 * @param first an earlier result, or {@link #NONE}; likewise the others
 */
record Instruction(Opcode opcode, int detail, int first, int second, int third) {
  static final int NONE = -1;

  Instruction(Opcode opcode, int detail, int first, int second) {
    this(opcode, detail, first, second, NONE);
  }

  enum Opcode {
    INPUT,
    LOAD,
    CONSTANT,
    CALL,
    BINARY,
    COMPARE,
    LOOK_UP,
    CHOOSE,
    GROWTH_INTEGRAL,
    REQUIRE_AT_MOST,
    REQUIRE_ZERO_OR_AT_LEAST,
    STORE,
    OUTPUT;

    boolean reads() {
      return this == INPUT || this == LOAD;
    }

    boolean stores() {
      return this == STORE || this == OUTPUT;
    }

    boolean hasEffect() {
      return switch (this) {
        case INPUT, LOAD, CONSTANT, CALL, BINARY, COMPARE, LOOK_UP, CHOOSE, GROWTH_INTEGRAL ->
            false;
        case REQUIRE_AT_MOST, REQUIRE_ZERO_OR_AT_LEAST, STORE, OUTPUT -> true;
      };
    }
  }

  int[] operands() {
    if (second == NONE) {
      return first == NONE ? new int[0] : new int[] {first};
    }
    return third == NONE ? new int[] {first, second} : new int[] {first, second, third};
  }

  /** Returns this instruction for a program in which each result has moved to a new place. */
  Instruction renumbered(int[] places) {
    return new Instruction(
        opcode,
        detail,
        first == NONE ? NONE : places[first],
        second == NONE ? NONE : places[second],
        third == NONE ? NONE : places[third]);
  }

  // Written out because a record's own pair is linked at first use, which slows a board's start.
  @Override
  public boolean equals(Object other) {
    return other instanceof Instruction that
        && opcode == that.opcode
        && detail == that.detail
        && first == that.first
        && second == that.second
        && third == that.third;
  }

  @Override
  public int hashCode() {
    return ((opcode.ordinal() * 131 + detail) * 8191 + first) * 8191 + second + 127 * third;
  }
}
