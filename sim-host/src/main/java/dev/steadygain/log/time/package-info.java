/** Reads a log's clock, and puts its rows on a model's ticks. */
package dev.steadygain.log.time;
