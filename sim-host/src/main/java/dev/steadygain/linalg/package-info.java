/** The matrix equations of linear filtering: discretisation, detectability and Riccati. */
package dev.steadygain.linalg;
