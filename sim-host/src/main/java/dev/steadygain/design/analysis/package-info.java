/**
 * What a model is like: its independent blocks, slopes, linear parts, and how finely to integrate
 * it.
 */
package dev.steadygain.design.analysis;
