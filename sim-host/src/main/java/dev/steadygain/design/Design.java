package dev.steadygain.design;

import dev.steadygain.design.assumptions.CertifiedFilter;
import dev.steadygain.gains.Gains;
import java.util.List;

/**
 * A designed filter, with what its certificate must say.
 *
 * @param choices why {@code auto} chose each block's filter
 * @param caveats why a bound is missing, and the like
 * @param cost the additions and multiplications in a step
 * @param blocks what was shown of each block's filter
 */
public record Design(
    Gains gains,
    List<String> choices,
    List<String> caveats,
    int cost,
    List<CertifiedFilter> blocks) {}
