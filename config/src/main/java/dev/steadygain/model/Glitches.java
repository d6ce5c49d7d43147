package dev.steadygain.model;

/** Single samples, a {@code share} of all, whose noise is {@code size} times the usual. */
public record Glitches(double share, double size) {}
