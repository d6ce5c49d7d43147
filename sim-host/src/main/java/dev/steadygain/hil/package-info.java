/** Bench tests: a device runs the filter over a link, and the host judges what comes back. */
package dev.steadygain.hil;
