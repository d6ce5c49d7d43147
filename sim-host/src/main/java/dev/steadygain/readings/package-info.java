/** What a column of readings shows by itself, with no model: codes, wraps, holds and steps. */
package dev.steadygain.readings;
