/** Tells systemd that a run has started, and that it is still ticking. */
package dev.steadygain.service;
