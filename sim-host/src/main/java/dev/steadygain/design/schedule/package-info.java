/** Gains over time: the table from the start, the cycle of slow sensors, and the error model. */
package dev.steadygain.design.schedule;
