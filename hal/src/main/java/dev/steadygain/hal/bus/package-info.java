/** SPI and I2C through Pi4J, with providers that allocate nothing. */
package dev.steadygain.hal.bus;
