/** Finds the table among the lines of a log: its header, its columns and which lines are rows. */
package dev.steadygain.log.table;
