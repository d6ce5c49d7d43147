/** Joins a model's channels to the converters: wiring, units and the faults of acquisition. */
package dev.steadygain.acquisition;
