/** The model file: what a user says about a signal, its sensors and the board. */
package dev.steadygain.model;
