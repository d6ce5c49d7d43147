/** The device program from end to end: its launcher and jar, on the emulated bus. */
package dev.steadygain.run;
