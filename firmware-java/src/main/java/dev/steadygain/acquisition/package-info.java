/**
 * Joins a model's channels to their sources: wiring, units, threads and the faults of acquisition.
 */
package dev.steadygain.acquisition;
