package dev.steadygain.model;

/**
 * Spells in which a state moves much faster.
 *
 * @param noise the state's own noise during one
 * @param interval the mean seconds from one to the next
 * @param lasts the mean seconds that one lasts
 */
public record Bursts(double noise, double interval, double lasts) {}
