/** Fields on their grid: the values, the stencil that moves them, and the grid's modes. */
package dev.steadygain.field;
