/** Runs the device's filter over a recording, and checks the model against it. */
package dev.steadygain.replay;
