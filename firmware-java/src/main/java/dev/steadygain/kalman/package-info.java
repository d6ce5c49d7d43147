/**
 * The arithmetic of Kalman filters that carry their covariance: F, Q, P, H and R as flat arrays.
 * Only constructors allocate.
 */
package dev.steadygain.kalman;
