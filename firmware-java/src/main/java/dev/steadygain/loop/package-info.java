/** The fixed-rate loop: sample, step and act on absolute deadlines. */
package dev.steadygain.loop;
