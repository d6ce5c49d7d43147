/** The {@code simulate} command: filters compared on the same random paths. */
package dev.steadygain.simulate;
