package dev.steadygain.model;

import dev.steadygain.expression.Expression;
import java.util.List;
import java.util.Map;

/**
 * The [dac] table.
 *
 * @param settings its numbers and words as written
 * @param writes the volts to put out on each channel, as an expression in the states and the
 *     outputs, by name; may be empty
 */
public record DacSection(Map<String, Object> settings, List<Expression> writes) {}
