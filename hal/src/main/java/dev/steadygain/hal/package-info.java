/** What all chips share: their tables of settings, their claims on buses and time, and DACs. */
package dev.steadygain.hal;
