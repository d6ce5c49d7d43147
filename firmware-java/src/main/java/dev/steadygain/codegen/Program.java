package dev.steadygain.codegen;

import static dev.steadygain.codegen.Instruction.NONE;

import dev.steadygain.codegen.Instruction.Opcode;
import dev.steadygain.expression.BinaryFunction;
import dev.steadygain.expression.Elementary;
import dev.steadygain.expression.Expression;
import dev.steadygain.expression.Fold;
import dev.steadygain.expression.LookupTable;
import dev.steadygain.expression.MathFunction;
import dev.steadygain.expression.Operator;
import dev.steadygain.expression.Relation;
import dev.steadygain.expression.UnaryFunction;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;

/**
 * Builds straight-line arithmetic. Each method returns a handle to its result, and work that is
 * asked for twice is done once. Stores come last, so loads always see the memory as it was.
 */
public final class Program {
  private static final int MAX_GAIN_DEPTH = 8;
  private static final int MAX_ABREAST = 200;

  private final List<Instruction> instructions = new ArrayList<>();
  private final List<Instruction> stores = new ArrayList<>();
  private final Map<Instruction, Integer> handles = new HashMap<>();
  private final List<Double> constants = new ArrayList<>();
  private final Map<Double, Integer> constantSlots = new HashMap<>();
  private final List<LookupTable> tables = new ArrayList<>();

  public int input(int slot) {
    return add(Opcode.INPUT, slot, NONE, NONE);
  }

  public int load(int slot) {
    return add(Opcode.LOAD, slot, NONE, NONE);
  }

  public int constant(double value) {
    Integer slot = constantSlots.get(value);
    if (slot == null) {
      slot = constants.size();
      constantSlots.put(value, slot);
      constants.add(value);
    }
    return add(Opcode.CONSTANT, slot, NONE, NONE);
  }

  public int apply(BinaryFunction function, int left, int right) {
    return function instanceof Operator operator
        ? add(Opcode.BINARY, operator.ordinal(), left, right)
        : add(Opcode.COMPARE, ((Relation) function).ordinal(), left, right);
  }

  public int apply(UnaryFunction function, int argument) {
    if (function instanceof LookupTable table) {
      if (!tables.contains(table)) {
        tables.add(table);
      }
      return add(Opcode.LOOK_UP, tables.indexOf(table), argument, NONE);
    }
    return add(Opcode.CALL, ((MathFunction) function).ordinal(), argument, NONE);
  }

  /** Returns the first value where the condition is not 0, and otherwise the second. */
  public int choose(int condition, int then, int otherwise) {
    return add(new Instruction(Opcode.CHOOSE, 0, condition, then, otherwise));
  }

  public int subtract(int left, int right) {
    return apply(Operator.SUBTRACT, left, right);
  }

  public int multiply(int left, int right) {
    return apply(Operator.MULTIPLY, left, right);
  }

  /** As {@link Elementary#growthIntegral}. */
  public int growthIntegral(int rate, int time) {
    return add(Opcode.GROWTH_INTEGRAL, 0, rate, time);
  }

  /** Returns sum + left · right. */
  public int addProduct(int sum, int left, int right) {
    return apply(Operator.ADD, sum, multiply(left, right));
  }

  /** Evaluates an expression, given the handle of each variable. */
  public int evaluate(Expression expression, ToIntFunction<String> scope) {
    return new Fold<Integer>() {
      @Override
      protected Integer compute(Expression part) {
        if (part instanceof Expression.Binary binary) {
          int left = of(binary.left());
          if (binary.operator() == Operator.POWER
              && (binary.right().is(2) || binary.right().is(3))) {
            int square = multiply(left, left);
            return binary.right().is(2) ? square : multiply(left, square);
          }
          return apply(binary.operator(), left, of(binary.right()));
        }
        if (part instanceof Expression.Call call) {
          return apply(call.function(), of(call.argument()));
        }
        if (part instanceof Expression.Choice choice) {
          return choose(of(choice.condition()), of(choice.then()), of(choice.otherwise()));
        }
        return part instanceof Expression.Variable variable
            ? scope.applyAsInt(variable.name())
            : constant(((Expression.Constant) part).value());
      }
    }.of(expression.withoutImpulses());
  }

  public void requireWithin(int value, double low, double high) {
    requireAtMost(constant(low), value);
    requireAtMost(value, constant(high));
  }

  public void requireAtMost(int value, int limit) {
    add(Opcode.REQUIRE_AT_MOST, 0, value, limit);
  }

  /** Requires the value's size to be at most the limit. NaN fails. */
  public void requireNoLarger(int value, int limit) {
    requireAtMost(apply(MathFunction.ABS, value), limit);
  }

  /** Requires zero, or a size of at least {@link Kernel#TINY}. */
  public void requireNotTiny(int value) {
    add(Opcode.REQUIRE_ZERO_OR_AT_LEAST, 0, apply(MathFunction.ABS, value), constant(Kernel.TINY));
  }

  /**
   * Returns a factor by which a value's size never exceeds the largest of some others, if it is a
   * sum of their constant multiples, and otherwise infinity.
   */
  public double gainOver(int value, List<Integer> others) {
    return gainOver(value, others, MAX_GAIN_DEPTH);
  }

  private double gainOver(int value, List<Integer> others, int depth) {
    Instruction source = instructions.get(value);
    if (others.contains(value)) {
      return 1;
    }
    if (source.opcode() != Opcode.BINARY || depth == 0) {
      return Double.POSITIVE_INFINITY;
    }
    Instruction left = instructions.get(source.first());
    return switch (Operator.values()[source.detail()]) {
      case ADD, SUBTRACT ->
          gainOver(source.first(), others, depth - 1)
              + gainOver(source.second(), others, depth - 1);
      case MULTIPLY ->
          left.opcode() == Opcode.CONSTANT
              ? Math.abs(constants.get(left.detail()))
                  * gainOver(source.second(), others, depth - 1)
              : Double.POSITIVE_INFINITY;
      default -> Double.POSITIVE_INFINITY;
    };
  }

  public void store(int slot, int value) {
    stores.add(new Instruction(Opcode.STORE, slot, value, NONE));
  }

  /** Stores into the array that other programs take their input from. */
  public void output(int slot, int value) {
    stores.add(new Instruction(Opcode.OUTPUT, slot, value, NONE));
  }

  /** Returns the arithmetic so far, counted in additions and multiplications. */
  public int cost() {
    int cost = 0;
    for (Instruction instruction : instructions) {
      cost +=
          switch (instruction.opcode()) {
            case BINARY -> Operator.values()[instruction.detail()].cost();
            case COMPARE -> Relation.values()[instruction.detail()].cost();
            case CALL -> MathFunction.values()[instruction.detail()].cost();
            case LOOK_UP -> tables.get(instruction.detail()).cost();
            case CHOOSE -> 1;
            default -> 0;
          };
    }
    return cost;
  }

  /** Compiles with the constants in the code, which is fastest. */
  public Kernel compile() {
    return KernelClasses.instantiate(whole(), List.copyOf(constants), tables, true, null);
  }

  /** The same, with {@link Kernel#runOver} as well. */
  public Kernel compile(Kernel.Results results) {
    return KernelClasses.instantiate(whole(), List.copyOf(constants), tables, true, results);
  }

  /**
   * Compiles so that programs which differ only in their constants share code that is already warm.
   */
  public Kernel compileShared() {
    return KernelClasses.instantiate(whole(), List.copyOf(constants), tables, false, null);
  }

  /**
   * Compiles for {@link Lanes} with so many inputs, or returns null if the program is too long to
   * gain by it.
   */
  public @Nullable Kernel compileAbreast(int inputs) {
    List<Instruction> abreast = new ArrayList<>();
    for (Instruction each : whole()) {
      abreast.add(
          switch (each.opcode()) {
            case LOAD -> new Instruction(Opcode.INPUT, inputs + each.detail(), NONE, NONE);
            case STORE -> new Instruction(Opcode.STORE, inputs + each.detail(), each.first(), NONE);
            case OUTPUT -> new Instruction(Opcode.STORE, each.detail(), each.first(), NONE);
            default -> each;
          });
    }
    Kernel.Results all = new Kernel.Results(0, Integer.MAX_VALUE);
    return abreast.size() > MAX_ABREAST
        ? null
        : KernelClasses.instantiate(abreast, List.copyOf(constants), tables, true, all);
  }

  List<Instruction> whole() {
    List<Instruction> whole = new ArrayList<>(instructions);
    whole.addAll(stores);
    return withoutUnused(whole);
  }

  private static List<Instruction> withoutUnused(List<Instruction> program) {
    boolean[] used = new boolean[program.size()];
    for (int i = used.length - 1; i >= 0; i--) {
      used[i] |= program.get(i).opcode().hasEffect();
      for (int operand : program.get(i).operands()) {
        used[operand] |= used[i];
      }
    }
    List<Instruction> kept = new ArrayList<>();
    int[] places = new int[used.length];
    for (int i = 0; i < used.length; i++) {
      if (used[i]) {
        places[i] = kept.size();
        kept.add(program.get(i).renumbered(places));
      }
    }
    return kept;
  }

  private int add(Opcode opcode, int detail, int first, int second) {
    return add(new Instruction(opcode, detail, first, second));
  }

  private int add(Instruction instruction) {
    Integer known = handles.putIfAbsent(instruction, instructions.size());
    if (known != null) {
      return known;
    }
    instructions.add(instruction);
    return instructions.size() - 1;
  }
}
