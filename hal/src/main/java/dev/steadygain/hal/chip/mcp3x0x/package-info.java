/** The MCP3004, MCP3008, MCP3204 and MCP3208: ADCs on SPI. */
package dev.steadygain.hal.chip.mcp3x0x;
