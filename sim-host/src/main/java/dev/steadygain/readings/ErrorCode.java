package dev.steadygain.readings;

/**
 * A value that a sensor gives in place of a reading.
 *
 * @param count the rows that hold it
 * @param firstTime the seconds at the first of them
 */
public record ErrorCode(double value, long count, double firstTime) {}
