/** Checks what the theory's bounds assume, and counts it in, names it, or withholds the bound. */
package dev.steadygain.design.assumptions;
