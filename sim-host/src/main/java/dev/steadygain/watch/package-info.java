/** The live scope: a stream of estimates, shown in a browser on the same machine. */
package dev.steadygain.watch;
