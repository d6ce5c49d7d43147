package dev.steadygain.hal;

import org.jspecify.annotations.Nullable;

/** A chip's checked table. Nothing but opening the chip touches hardware or loads native code. */
public interface ChipSettings {
  /** Returns the name that users write. */
  String chip();

  /** Returns the place on a bus that no other chip may have, or null if it needs none. */
  default @Nullable BusClaim claim() {
    return null;
  }
}
