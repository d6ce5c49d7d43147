package dev.steadygain.hal.bus;

/** A device of our own providers. */
interface Reopenable {
  /** Opens the device afresh without allocating, and returns 0 or the error number. */
  int reopen();

  void close();
}
