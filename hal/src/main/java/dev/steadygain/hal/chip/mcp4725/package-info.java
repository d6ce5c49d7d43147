/** The MCP4725: a DAC on I2C. */
package dev.steadygain.hal.chip.mcp4725;
