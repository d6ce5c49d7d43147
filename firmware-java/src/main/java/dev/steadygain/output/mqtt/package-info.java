/** Publishes rows to an MQTT broker, and describes them to Home Assistant. */
package dev.steadygain.output.mqtt;
