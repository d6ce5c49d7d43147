package dev.steadygain.hal;

import java.util.Map;

/**
 * Something on this board that a model could read.
 *
 * @param name a name for its source
 * @param what what it is and where
 * @param settings the keys that select it besides {@code chip}: texts and whole numbers
 * @param units each channel's unit, by the channel's name
 */
public record Finding(
    String name,
    String what,
    String chip,
    Map<String, Object> settings,
    Map<String, String> units) {}
