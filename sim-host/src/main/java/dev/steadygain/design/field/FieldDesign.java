package dev.steadygain.design.field;

import dev.steadygain.gains.FieldGains;
import dev.steadygain.gains.Gains;
import java.util.List;
import java.util.Objects;

/**
 * A designed filter for fields, with what its certificate must say.
 *
 * @param choices why {@code auto} chose it
 * @param caveats why a bound is missing, and the like
 * @param cost the additions and multiplications in a step
 */
public record FieldDesign(Gains gains, List<String> choices, List<String> caveats, int cost) {
  public FieldGains field() {
    return Objects.requireNonNull(gains.field());
  }
}
