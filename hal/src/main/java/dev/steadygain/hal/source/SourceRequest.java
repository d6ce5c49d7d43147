package dev.steadygain.hal.source;

import java.util.List;

/**
 * What a source is opened for.
 *
 * @param channels those that each read samples, in order
 * @param rate the readings a second that are wanted
 * @param behindDac whether the inputs follow a DAC, so that a conversion from before the read would
 *     be wrong
 */
public record SourceRequest(List<String> channels, double rate, boolean behindDac) {}
