/** The protocol between the host's {@code hil} and a device, and the device's end of it. */
package dev.steadygain.hil.protocol;
