/** Tables of keys that remember their lines, as read from model files and gains files. */
package dev.steadygain.document;
