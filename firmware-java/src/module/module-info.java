/** Runs a filter from its gains file, on samples that the program supplies. */
module dev.steadygain.filter {
  exports dev.steadygain.error;
  exports dev.steadygain.filter;
}
