/** Tells the mathematics what it needs to know of a model's hardware. */
package dev.steadygain.wiring;
