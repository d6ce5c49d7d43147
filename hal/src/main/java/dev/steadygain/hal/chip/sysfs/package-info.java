/** Sensors that the kernel drives, read through their files: IIO, hwmon and 1-Wire. */
package dev.steadygain.hal.chip.sysfs;
