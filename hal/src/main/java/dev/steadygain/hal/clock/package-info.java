/** Monotonic time, waiting for deadlines, and the scheduling of the thread that waits. */
package dev.steadygain.hal.clock;
