package dev.steadygain.hal.source;

/** How a source's readings come, which decides the thread that reads it. */
public enum Pace {
  /** A read gives a new reading within the time of its transfers. */
  PROMPT,
  /** The chip converts at a slow rate of its own, and a read quickly finds whether it has. */
  POLLED,
  /** A read waits for conversions, whose time is known. */
  WAITING,
  /** A read may take any time. */
  BLOCKING,
  /** The source is a {@link Sender}. */
  SENT
}
