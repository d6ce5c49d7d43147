package dev.steadygain.readings;

/**
 * A time for which a noisy sensor gave the very same reading.
 *
 * @param from the seconds at its first reading
 * @param seconds how long it lasted
 * @param limit a value for the key {@code stuck} that no ordinary repeat in the log reaches
 */
public record StuckSpell(double value, double from, double seconds, double limit) {}
