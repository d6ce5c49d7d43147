package dev.steadygain.model;

import java.util.Map;

/**
 * A [source.NAME] table's numbers and words as written. Each chip knows its own keys and limits.
 */
public record SourceSection(String name, Map<String, Object> settings) {}
