package dev.steadygain.kernel;

import static dev.steadygain.kernel.Instruction.NONE;

import dev.steadygain.expression.Expression;
import dev.steadygain.expression.MathFunction;
import dev.steadygain.expression.Operator;
import dev.steadygain.kernel.Instruction.Opcode;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToIntFunction;

/**
 * Builds straight-line arithmetic. Each method returns a handle to its result, and work that is
 * asked for twice is done once. Stores come last, so loads always see the memory as it was.
 */
public final class Program {
  /** About what a sine or an exponential costs, in multiplications. */
  private static final int FUNCTION_COST = 20;

  private final List<Instruction> instructions = new ArrayList<>();
  private final List<Instruction> stores = new ArrayList<>();
  private final Map<Instruction, Integer> handles = new HashMap<>();
  private final List<Double> constants = new ArrayList<>();
  private final Map<Double, Integer> constantSlots = new HashMap<>();

  public int input(int slot) {
    return add(Opcode.INPUT, slot, NONE, NONE, NONE);
  }

  public int load(int slot) {
    return add(Opcode.LOAD, slot, NONE, NONE, NONE);
  }

  public int constant(double value) {
    Integer slot = constantSlots.get(value);
    if (slot == null) {
      slot = constants.size();
      constantSlots.put(value, slot);
      constants.add(value);
    }
    return add(Opcode.CONSTANT, slot, NONE, NONE, NONE);
  }

  public int apply(Operator operator, int left, int right) {
    return add(Opcode.BINARY, operator.ordinal(), left, right, NONE);
  }

  /** Returns sum + left · right. */
  public int addProduct(int sum, int left, int right) {
    return apply(Operator.ADD, sum, apply(Operator.MULTIPLY, left, right));
  }

  /** Evaluates an expression, given the handle of each variable. */
  public int evaluate(Expression expression, ToIntFunction<String> scope) {
    if (expression instanceof Expression.Binary binary) {
      int left = evaluate(binary.left(), scope);
      if (binary.operator() == Operator.POWER && (binary.right().is(2) || binary.right().is(3))) {
        int square = apply(Operator.MULTIPLY, left, left);
        return binary.right().is(2) ? square : apply(Operator.MULTIPLY, left, square);
      }
      return apply(binary.operator(), left, evaluate(binary.right(), scope));
    }
    if (expression instanceof Expression.Call call) {
      return call.function() == MathFunction.IMPULSE
          ? constant(0)
          : add(
              Opcode.CALL, call.function().ordinal(), evaluate(call.argument(), scope), NONE, NONE);
    }
    return expression instanceof Expression.Variable variable
        ? scope.applyAsInt(variable.name())
        : constant(((Expression.Constant) expression).value());
  }

  public void requireWithin(int value, double low, double high) {
    add(Opcode.REQUIRE_WITHIN, 0, value, constant(low), constant(high));
  }

  /** Requires the value's size to be at most the limit. NaN fails. */
  public void requireNoLarger(int value, int limit) {
    add(Opcode.REQUIRE_NO_LARGER, 0, value, limit, NONE);
  }

  /** Requires zero, or a size from {@link Kernel#TINY} to {@link Kernel#HUGE}. */
  public void requireOrdinary(int value) {
    add(Opcode.REQUIRE_ORDINARY, 0, value, NONE, NONE);
  }

  public void store(int slot, int value) {
    stores.add(new Instruction(Opcode.STORE, slot, value, NONE, NONE));
  }

  /** Returns the arithmetic so far, counted in additions and multiplications. */
  public int cost() {
    int cost = 0;
    for (Instruction instruction : instructions) {
      if (instruction.opcode() == Opcode.BINARY) {
        cost += instruction.detail() == Operator.POWER.ordinal() ? 2 * FUNCTION_COST : 1;
      } else if (instruction.opcode() == Opcode.CALL) {
        MathFunction function = MathFunction.values()[instruction.detail()];
        cost += function == MathFunction.NEGATE || function == MathFunction.ABS ? 1 : FUNCTION_COST;
      }
    }
    return cost;
  }

  /** Compiles with the constants in the code, which is fastest. */
  public Kernel compile() {
    return KernelClasses.instantiate(whole(), List.copyOf(constants), true);
  }

  /**
   * Compiles so that programs which differ only in their constants share code that is already warm.
   */
  public Kernel compileShared() {
    return KernelClasses.instantiate(whole(), List.copyOf(constants), false);
  }

  private List<Instruction> whole() {
    List<Instruction> whole = new ArrayList<>(instructions);
    whole.addAll(stores);
    return whole;
  }

  private int add(Opcode opcode, int detail, int first, int second, int third) {
    Instruction instruction = new Instruction(opcode, detail, first, second, third);
    Integer known = handles.putIfAbsent(instruction, instructions.size());
    if (known != null) {
      return known;
    }
    instructions.add(instruction);
    return instructions.size() - 1;
  }
}
