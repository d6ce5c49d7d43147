/** Proven bounds on a filter's mean square error. docs/mathematics.md derives them. */
package dev.steadygain.design.bounds;
