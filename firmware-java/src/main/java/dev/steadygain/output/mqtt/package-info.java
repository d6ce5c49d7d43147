/**
 * Rows for an MQTT broker and Home Assistant. The client is our own, of the little that a publisher
 * needs: Paho refuses valid names and passwords, and the other clients are larger than this
 * program.
 */
package dev.steadygain.output.mqtt;
