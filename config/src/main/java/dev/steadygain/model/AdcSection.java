package dev.steadygain.model;

import java.util.Map;

/**
 * The [adc] table's numbers and words as written. The drivers know each chip's defaults and limits.
 */
public record AdcSection(Map<String, Object> settings) {}
