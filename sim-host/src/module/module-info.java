/** Builds models, designs their filters and runs them. */
module dev.steadygain.library {
  exports dev.steadygain.error;
  exports dev.steadygain.filter;
  exports dev.steadygain.library;
}
