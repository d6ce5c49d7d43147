/** The few Linux system calls that Java lacks, bound so that calling them allocates nothing. */
package dev.steadygain.hal.linux;
