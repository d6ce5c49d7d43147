/** The {@code steadygain} command. */
package dev.steadygain.cli;
