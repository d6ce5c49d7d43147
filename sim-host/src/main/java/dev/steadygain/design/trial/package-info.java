/**
 * Design's own short simulations: to choose a filter, and to give a figure where none is proven.
 */
package dev.steadygain.design.trial;
