/** The gain for fields, worked out in the grid's modes, and the proof of its error. */
package dev.steadygain.design.field;
