/** Designs the filters that carry their covariance on the board: {@code ekf} and {@code imm}. */
package dev.steadygain.design.kalman;
