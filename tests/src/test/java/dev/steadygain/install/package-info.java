/** Tries the packages, the service and the library as their users meet them. */
package dev.steadygain.install;
