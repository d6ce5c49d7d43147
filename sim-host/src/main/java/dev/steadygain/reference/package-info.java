/** Filters that run only on the host, as yardsticks for the others and to judge a model. */
package dev.steadygain.reference;
