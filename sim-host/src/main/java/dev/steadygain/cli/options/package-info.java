/** What the host's commands share: the model argument and output files. */
package dev.steadygain.cli.options;
