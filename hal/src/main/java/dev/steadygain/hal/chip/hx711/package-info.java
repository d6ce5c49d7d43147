/** The HX711, the 24-bit converter of load cells. */
package dev.steadygain.hal.chip.hx711;
