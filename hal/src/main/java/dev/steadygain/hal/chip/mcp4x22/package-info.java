/** The MCP4822 and MCP4922: DACs on SPI. */
package dev.steadygain.hal.chip.mcp4x22;
