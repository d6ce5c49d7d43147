/**
 * From bytes to lines, cells, numbers and time stamps. The host and the device both read with it.
 */
package dev.steadygain.log.text;
