/** The gains file: everything that a board needs to run a designed filter. */
package dev.steadygain.gains;
