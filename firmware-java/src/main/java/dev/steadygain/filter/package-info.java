/**
 * The filter itself, as a plain Java library: {@link dev.steadygain.filter.Filter} takes samples
 * and gives estimates, and knows nothing of hardware, files or logging.
 */
package dev.steadygain.filter;
