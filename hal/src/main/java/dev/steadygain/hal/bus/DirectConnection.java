package dev.steadygain.hal.bus;

import com.pi4j.context.Context;

/** A link through our own providers, which reopen a device in place. */
final class DirectConnection<T> implements BusConnection<T> {
  private final Context context;
  private final T device;
  private final Reopenable file;

  DirectConnection(Context context, T device, Reopenable file) {
    this.context = context;
    this.device = device;
    this.file = file;
  }

  @Override
  public T device() {
    return device;
  }

  @Override
  public boolean reopen() {
    return !context.isShutdown() && file.reopen() == 0;
  }

  @Override
  public void close() {
    if (!context.isShutdown()) {
      file.close();
      context.shutdown();
    }
  }
}
