package dev.steadygain.model;

/** What a row reports with its error: a state or an output. */
public sealed interface Quantity permits State, Output {
  String name();

  String unit();

  /** Returns the value at which it wraps round, or 0. */
  double period();

  /** Returns Home Assistant's device class, or "" where the file gives none. */
  String deviceClass();
}
