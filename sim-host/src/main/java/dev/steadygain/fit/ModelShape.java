package dev.steadygain.fit;

import java.util.Locale;

/** The ready-made models of one signal, as {@code --shape} names them. */
enum ModelShape {
  LEVEL("a level that wanders"),
  TREND("a level that moves at a speed that wanders"),
  DECAY("a level that wanders, and is drawn back to its mean"),
  OSCILLATOR("a damped oscillation, driven by noise"),
  STEPS("a level that rests, and now and then moves fast"),
  HUM("a level that wanders, under mains hum");

  final String description;

  ModelShape(String description) {
    this.description = description;
  }

  String word() {
    return name().toLowerCase(Locale.ROOT);
  }

  boolean hasSpeed() {
    return this == TREND || this == OSCILLATOR;
  }

  /** Tells whether the level has a place to which it returns. */
  boolean hasMean() {
    return this == DECAY || this == OSCILLATOR;
  }
}
