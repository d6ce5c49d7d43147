/** What the host's commands share: the model argument and the forms of output. */
package dev.steadygain.options;
