/** The examples for real jobs, on real recordings. */
package dev.steadygain.jobs;
