/** The {@code steadygain-device} command. */
package dev.steadygain.cli.device;
