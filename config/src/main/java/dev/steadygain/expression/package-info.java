/** Expressions: parsing, printing, evaluation, derivatives and sound bounds on their values. */
package dev.steadygain.expression;
