/**
 * Converters as small interfaces, and the facts and settings of each chip, free of any hardware.
 */
package dev.steadygain.hal;
