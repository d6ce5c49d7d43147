package dev.steadygain.hal;

/**
 * A chip's place on a bus. Pi4J does not notice two chips at one place, so they are compared here.
 *
 * @param key the key that sets the place
 * @param value that key's value, as users write it
 * @param cure what to write if another chip has the place
 * @param exclusive whether the chip needs the whole bus
 */
public record BusClaim(String bus, String key, String value, String cure, boolean exclusive) {

  /** Throws {@link SettingsException} if the chip of the named table is in this one's way. */
  public void checkBeside(BusClaim other, String owner) {
    if (!bus.equals(other.bus)) {
      return;
    }
    if (exclusive || other.exclusive) {
      throw new SettingsException(
          "bus", owner + " is on " + bus + " too, and " + (exclusive ? cure : other.cure));
    }
    if (value.equals(other.value)) {
      throw SettingsTable.wrong(key, value + ", which " + owner + " has", cure);
    }
  }
}
