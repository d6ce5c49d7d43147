package dev.steadygain.log.text;

import org.jspecify.annotations.Nullable;

/**
 * What a reader knows of a log's text before it has seen any.
 *
 * @param delimiter the word given to {@code --delimiter}
 * @param decimal the word given to {@code --decimal}
 * @param wantsTwoColumns whether a line such as {@code 3,25} must be two values
 * @param rounding what rounds long numbers
 */
public record TextHints(
    @Nullable String delimiter,
    @Nullable String decimal,
    boolean wantsTwoColumns,
    NumberParser.Rounding rounding) {}
