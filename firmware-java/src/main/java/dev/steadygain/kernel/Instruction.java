package dev.steadygain.kernel;

/**
 * One step of a program. Its result is known by its place in the program.
 *
 * @param detail a slot, or the ordinal of a function or an operator
 * @param first an earlier result, or {@link #NONE}; likewise the second and third
 */
record Instruction(Opcode opcode, int detail, int first, int second, int third) {
  static final int NONE = -1;

  enum Opcode {
    INPUT,
    LOAD,
    CONSTANT,
    CALL,
    BINARY,
    REQUIRE_WITHIN,
    REQUIRE_NO_LARGER,
    REQUIRE_ORDINARY,
    STORE
  }

  int[] operands() {
    if (second == NONE) {
      return first == NONE ? new int[0] : new int[] {first};
    }
    return third == NONE ? new int[] {first, second} : new int[] {first, second, third};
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
    return (((opcode.ordinal() * 131 + detail) * 8191 + first) * 8191 + second) * 31 + third;
  }
}
