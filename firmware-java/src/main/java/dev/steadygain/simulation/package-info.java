/** A simulated true signal and its noisy sensors, for running with no hardware. */
package dev.steadygain.simulation;
