/** Results as text: aligned tables and JSON. */
package dev.steadygain.report.text;
