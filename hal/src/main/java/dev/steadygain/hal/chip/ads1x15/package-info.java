/** The ADS1015 and ADS1115: ADCs on I2C. */
package dev.steadygain.hal.chip.ads1x15;
