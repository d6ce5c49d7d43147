/** From a model to gains and their certificate. */
package dev.steadygain.design;
