/** Each kind of filter, as one class that designs it and gives the theory's bound for it. */
package dev.steadygain.design.kind;
