/** Compiles expressions to straight-line bytecode, so that a model runs as fast as written Java. */
package dev.steadygain.codegen;
