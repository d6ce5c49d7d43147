package dev.steadygain.design;

import dev.steadygain.gains.Gains;
import java.util.List;

/**
 * A designed filter, with what its certificate must say.
 *
 * @param choices why {@code auto} chose each block's filter
 * @param caveats why a bound is missing, and the like
 * @param cost the additions and multiplications in a step
 */
public record Design(Gains gains, List<String> choices, List<String> caveats, int cost) {}
