package dev.steadygain.hil.protocol;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.steadygain.error.InputException;
import dev.steadygain.expression.NumberText;
import dev.steadygain.gains.Gains;
import dev.steadygain.gains.GainsFile;
import dev.steadygain.hal.HardwareException;
import dev.steadygain.hal.SettingsException;
import dev.steadygain.model.Channel;
import dev.steadygain.model.Model;
import dev.steadygain.output.DoubleText;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** The device's end of the link: greets, then runs what the host sends until the host hangs up. */
public final class LinkServer {
  private static final long WATCH_MILLIS = 100;

  private final HilDevice station;
  private final FrameWriter host;
  private final AtomicLong framesHeard = new AtomicLong();
  private volatile @Nullable DeviceRun trial;

  private LinkServer(HilDevice station, OutputStream out) {
    this.station = station;
    host = new FrameWriter(out);
  }

  /**
   * Returns once the input ends between runs.
   *
   * @param timeout the seconds for which the host may leave the device with nothing to do
   * @throws IOException if the input ends within a run, is garbled or falls silent
   */
  public static void serve(InputStream in, OutputStream out, HilDevice station, double timeout)
      throws IOException, InterruptedException {
    Greeting.write(out);
    LinkServer server = new LinkServer(station, out);
    // A read cannot be interrupted, so it gets a thread that can be left behind.
    FutureTask<@Nullable Void> listening =
        new FutureTask<>(
            () -> {
              server.listen(in);
              return null;
            });
    Thread listener = new Thread(listening, "steadygain-listener");
    listener.setDaemon(true);
    listener.start();
    server.watch(listener, timeout);
    try {
      listening.get();
    } catch (ExecutionException e) {
      if (e.getCause() instanceof IOException failure) {
        throw failure;
      }
      throw new IllegalStateException(e);
    }
  }

  /** A network that drops never closes the link, which would leave the converters held. */
  private void watch(Thread listener, double timeout) throws LinkException, InterruptedException {
    long seen = -1;
    long since = 0;
    while (listener.isAlive()) {
      DeviceRun current = trial;
      long progress = framesHeard.get() + (current == null ? 0 : current.progress());
      if (progress != seen) {
        seen = progress;
        since = System.nanoTime();
      } else if ((System.nanoTime() - since) / 1e9
          > timeout + (current == null ? 0 : current.secondsPerTick())) {
        endTrial();
        throw new LinkException(
            "The host was silent for "
                + NumberText.brief(timeout)
                + " s. Let steadygain hil --exec start this command, and check the network.");
      }
      listener.join(WATCH_MILLIS);
    }
  }

  private void listen(InputStream in) throws IOException, InterruptedException {
    try {
      obey(new FrameReader(in));
    } catch (IOException e) {
      endTrial();
      throw refusal(e);
    }
  }

  /** The cause is worth more to the user than the failure to pass it on. */
  private IOException refusal(IOException cause) {
    try {
      refuse(host, cause);
    } catch (IOException hostHasGone) {
      cause.addSuppressed(hostHasGone);
    }
    return cause;
  }

  private void obey(FrameReader frames) throws IOException, InterruptedException {
    for (FrameType type = frames.next(); type != null; type = frames.next()) {
      framesHeard.incrementAndGet();
      DeviceRun current = trial;
      if (type == FrameType.START) {
        endTrial();
        begin(StartCommand.decode(frames.payload()));
      } else if (type != FrameType.CUES) {
        throw new LinkException("The device heard its own words. Turn the link's echo off.");
      } else if (current != null) {
        current.take(frames.payload());
      }
    }
    if (endTrial()) {
      throw new LinkException("The host hung up in the middle of a run.");
    }
  }

  private void begin(StartCommand start) throws IOException {
    try {
      Gains sent = GainsFile.parse("What the host sent", start.gains());
      if (start.window() < 2 || start.window() > StartCommand.widestWindow(sent.model())) {
        throw new LinkException("The device cannot buffer " + start.window() + " ticks.");
      }
      Gains gains = station.gains(sent);
      if (!shape(gains).equals(shape(sent))) {
        throw new InputException(
            "Its own gains are for another model: "
                + shape(gains)
                + ", where the host has "
                + shape(sent)
                + ". Give both the same model.");
      }
      DeviceRun next = new DeviceRun(gains, start, station, host);
      trial = next;
      next.begin();
    } catch (RuntimeException e) {
      refuse(host, e);
    }
  }

  private static String shape(Gains gains) {
    Model model = gains.model();
    return model.stateNames()
        + " from "
        + model.channels().stream().map(Channel::name).toList()
        + " at "
        + DoubleText.of(model.rate())
        + " Hz"
        + (new SampleSource(gains).taps().isEmpty() ? "" : " with feedback");
  }

  private boolean endTrial() throws InterruptedException {
    DeviceRun current = trial;
    trial = null;
    return current != null && current.abandon();
  }

  /** Tells the host what is wrong, since standard error may not reach it. */
  static void refuse(FrameWriter host, Exception e) throws IOException {
    boolean worded =
        e instanceof InputException
            || e instanceof SettingsException
            || e instanceof HardwareException
            || e instanceof IOException;
    byte[] text =
        (worded ? String.valueOf(e.getMessage()) : "It failed with " + e + ". This is a bug.")
            .getBytes(UTF_8);
    host.send(FrameType.FAILURE, ByteBuffer.allocate(text.length).put(text));
  }
}
