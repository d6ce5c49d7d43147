/** The list of chips. Each family has a package of its own below this one. */
package dev.steadygain.hal.chip;
