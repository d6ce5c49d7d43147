/** The one exception that Steadygain throws for bad input. */
package dev.steadygain.error;
