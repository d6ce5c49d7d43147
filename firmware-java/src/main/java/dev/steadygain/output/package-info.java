/** A tick's row of results, its text as CSV or JSON Lines, and its way out of the loop. */
package dev.steadygain.output;
