package dev.steadygain.cli.device;

import dev.steadygain.cli.command.Launcher;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/** Turns Ctrl-C and SIGTERM into an orderly end, with the exit status that the run itself gives. */
final class StopSignal implements AutoCloseable {
  private static final long PATIENCE_SECONDS = 30;

  private final CountDownLatch finished = new CountDownLatch(1);
  private final Thread hook = new Thread(this::stopAndExit, "steadygain-stop");
  private volatile Runnable stop = () -> {};
  private volatile boolean signalled;
  private volatile int status = Launcher.FAILED;

  /** From now on a signal waits for {@link #close}. */
  void watch() {
    Runtime.getRuntime().addShutdownHook(hook);
  }

  /** Runs the action at a signal, or at once if one has come. */
  void onSignal(Runnable action) {
    stop = action;
    if (signalled) {
      action.run();
    }
  }

  private void stopAndExit() {
    signalled = true;
    stop.run();
    try {
      Runtime.getRuntime()
          .halt(finished.await(PATIENCE_SECONDS, TimeUnit.SECONDS) ? status : Launcher.FAILED);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  int exitWith(int status) {
    this.status = status;
    return status;
  }

  @Override
  public void close() {
    finished.countDown();
    try {
      Runtime.getRuntime().removeShutdownHook(hook);
    } catch (IllegalStateException e) {
      // A signal has come, and the hook now ends the process.
    }
  }
}
