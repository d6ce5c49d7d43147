/**
 * The source {@code lines}: text from a serial port, a pipe or standard input, read as a log is.
 */
package dev.steadygain.acquisition.lines;
