/** Tests of the report pages and the live scope in headless Chromium. */
package dev.steadygain.browser;
