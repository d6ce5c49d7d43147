package dev.steadygain.output.mqtt;

import dev.steadygain.model.Model;
import dev.steadygain.output.Row;
import dev.steadygain.output.RowFormat;
import dev.steadygain.output.RowOutput;
import java.io.IOException;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Locale;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Publishes each row as JSON, and connects again for as long as it takes. Rows that come while the
 * broker is away are dropped, since a subscriber would take a backlog for the present.
 */
final class MqttOutput implements RowOutput {
  private static final long FIRST_PAUSE_NANOS = 250_000_000;
  private static final long MAX_PAUSE_NANOS = 8_000_000_000L;

  /** All that it takes to connect. */
  record Destination(Broker broker, BrokerLogin login, @Nullable Discovery discovery) {}

  private final Destination to;
  private final PublishedValues values;
  private final Consumer<String> warnings;
  private final RowFormat format;
  private final byte[] text;
  private final AtomicLong delivered = new AtomicLong();
  private final Set<String> complaints = new HashSet<>();
  private @Nullable Presence session;
  private long offered;
  private long lostBefore;
  private long pause = FIRST_PAUSE_NANOS;
  private long nextAttempt = System.nanoTime();
  private long connectedAt;

  /** The trouble that the user was last told of, or "" while all is well. */
  private String trouble = "";

  MqttOutput(Model model, Destination to, PublishedValues values, Consumer<String> warnings) {
    this.to = to;
    this.values = values;
    this.warnings = warnings;
    format = RowFormat.jsonLines(model);
    text = new byte[format.room()];
  }

  @Override
  public String name() {
    return "The broker " + to.broker();
  }

  /** Only a row makes the first connection, so a run that fails to start is never announced. */
  @Override
  public void write(Row row) {
    connectIfDue();
    offered++;
    if (session != null) {
      values.apply(row);
      byte[] json = Arrays.copyOf(text, format.write(row, text, 0) - 1);
      try {
        session.publish(json, delivered::incrementAndGet);
      } catch (IOException e) {
        giveUp(e);
      }
    }
  }

  @Override
  public void flush() {
    if (offered > 0) {
      connectIfDue();
    }
    if (session != null) {
      try {
        session.tend();
      } catch (IOException e) {
        giveUp(e);
      }
    }
  }

  private void connectIfDue() {
    if (session != null || System.nanoTime() - nextAttempt < 0) {
      return;
    }
    try {
      session = new Presence(to.login(), to.discovery(), this::complainOnce);
      connectedAt = System.nanoTime();
      reportReturn();
    } catch (IOException e) {
      giveUp(e);
    }
  }

  private void complainOnce(String complaint) {
    if (complaints.add(complaint)) {
      warnings.accept(name() + " " + complaint + ".");
    }
  }

  private void reportReturn() {
    long lost = offered - delivered.get();
    if (!trouble.isEmpty()) {
      warnings.accept(
          String.format(
              Locale.ROOT, "%s is connected now. Rows lost: %,d.", name(), lost - lostBefore));
    }
    lostBefore = lost;
    trouble = "";
  }

  private void giveUp(IOException cause) {
    String complaint = String.valueOf(cause.getMessage());
    if (session != null) {
      session.close();
      session = null;
      // Two runs that push each other out must not do so at full speed.
      if (trouble.isEmpty() && System.nanoTime() - connectedAt > MAX_PAUSE_NANOS) {
        pause = FIRST_PAUSE_NANOS;
      }
    }
    nextAttempt = System.nanoTime() + pause;
    pause = Math.min(2 * pause, MAX_PAUSE_NANOS);
    if (!complaint.equals(trouble)) {
      trouble = complaint;
      warnings.accept(name() + " " + complaint + ". Its rows are dropped until it is back.");
    }
  }

  @Override
  public long delivered() {
    return delivered.get();
  }

  /** A short run may end while the connection, TLS and the login each still take their time. */
  @Override
  public long patienceMillis() {
    return 3L * BrokerLogin.TIMEOUT_MILLIS;
  }

  /** An outage is no failure of the run, but never getting through is. */
  @Override
  public void close() throws IOException {
    if (session != null) {
      try {
        session.end();
        session.close();
      } catch (IOException e) {
        giveUp(e);
      }
    }
    if (offered > 0 && delivered.get() == 0) {
      throw new IOException("it took no row in the whole run");
    }
  }
}
