/** Many simulated paths: Monte Carlo trials, and what is learnt from them. */
package dev.steadygain.montecarlo;
