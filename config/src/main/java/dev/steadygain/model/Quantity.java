package dev.steadygain.model;

/** What is estimated with an error. A row reports states and outputs, and not whole fields. */
public sealed interface Quantity permits State, Output, Field {
  String name();

  String unit();

  /** Returns the value at which it wraps round, or 0. */
  double period();

  /** Returns Home Assistant's device class, or "" where the file gives none. */
  String deviceClass();
}
