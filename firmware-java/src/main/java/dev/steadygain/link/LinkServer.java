package dev.steadygain.link;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.steadygain.error.InputException;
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
import org.jspecify.annotations.Nullable;

/** The device's end of the link: greets, then runs what the host sends until the host hangs up. */
public final class LinkServer {
  private final Station station;
  private final FrameWriter host;
  private @Nullable Trial trial;

  private LinkServer(Station station, OutputStream out) {
    this.station = station;
    host = new FrameWriter(out);
  }

  /**
   * Returns once the input ends between runs.
   *
   * @throws IOException if it ends within one, or is garbled
   */
  public static void serve(InputStream in, OutputStream out, Station station)
      throws IOException, InterruptedException {
    Greeting.write(out);
    LinkServer server = new LinkServer(station, out);
    try {
      server.obey(new FrameReader(in));
    } catch (IOException e) {
      server.endTrial();
      refuse(server.host, e);
      throw e;
    }
  }

  private void obey(FrameReader frames) throws IOException, InterruptedException {
    for (FrameType type = frames.next(); type != null; type = frames.next()) {
      if (type == FrameType.START) {
        endTrial();
        begin(Start.decode(frames.payload()));
      } else if (type != FrameType.CUES) {
        throw new LinkException("The device heard its own words. Turn the link's echo off.");
      } else if (trial != null) {
        trial.take(frames.payload());
      }
    }
    if (endTrial()) {
      throw new LinkException("The host hung up in the middle of a run.");
    }
  }

  private void begin(Start start) throws IOException {
    try {
      Gains sent = GainsFile.parse("What the host sent", start.gains());
      if (start.window() < 2 || start.window() > Start.widestWindow(sent.model())) {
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
      trial = new Trial(gains, start, station, host);
      trial.begin();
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
        + (new Circuit(gains).taps().isEmpty() ? "" : " with feedback");
  }

  private boolean endTrial() throws InterruptedException {
    boolean cutShort = trial != null && trial.abandon();
    trial = null;
    return cutShort;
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
