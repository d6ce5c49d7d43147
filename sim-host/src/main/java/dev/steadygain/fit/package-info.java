/** Fits a model's parameters to a recording, by maximum likelihood. */
package dev.steadygain.fit;
