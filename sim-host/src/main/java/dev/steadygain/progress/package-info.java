/** The line that says how long work is going. */
package dev.steadygain.progress;
