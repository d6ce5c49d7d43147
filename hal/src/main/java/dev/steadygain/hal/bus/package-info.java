/** SPI and I2C through Pi4J, with providers that allocate nothing; and serial ports. */
package dev.steadygain.hal.bus;
