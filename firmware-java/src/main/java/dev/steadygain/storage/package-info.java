/** Files that must outlast slips, second runs and power cuts: locks, backups, the saved state. */
package dev.steadygain.storage;
