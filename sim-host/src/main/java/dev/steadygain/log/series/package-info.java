/** Tells apart the series that share a log, so that none is mixed with another. */
package dev.steadygain.log.series;
