/** Reads recordings as people save them, and puts their rows on a model's time grid. */
package dev.steadygain.log;
