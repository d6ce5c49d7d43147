/** A driver for each family of converters, and the way to open one from its settings. */
package dev.steadygain.hal.driver;
