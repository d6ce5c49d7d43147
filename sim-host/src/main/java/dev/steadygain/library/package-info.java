/**
 * Models and their design, for Java programs. Start from {@link
 * dev.steadygain.library.SignalModel}.
 */
package dev.steadygain.library;
