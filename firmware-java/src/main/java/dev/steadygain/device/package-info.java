/** The {@code steadygain-device} command. */
package dev.steadygain.device;
