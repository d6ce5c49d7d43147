/** An emulated bench of converters, and JVMs that run against it here or on ARM under qemu. */
package dev.steadygain.emulator;
