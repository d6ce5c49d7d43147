/** What the device's and the host's command lines share. */
package dev.steadygain.cli.command;
