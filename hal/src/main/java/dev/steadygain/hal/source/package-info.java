/** What any source of samples is, free of any hardware. */
package dev.steadygain.hal.source;
