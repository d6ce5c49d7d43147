package dev.steadygain.output.mqtt;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * What one connection says of the estimator: its descriptions, its rows and whether it is online.
 * It also clears what earlier runs left on the broker that is no longer true.
 */
final class Presence implements AutoCloseable {
  private static final String ONLINE = "online";

  private final Topics topics;
  private final @Nullable Discovery discovery;
  private final Consumer<String> complaints;
  private final BrokerSession session;
  private final Deque<String> outdated = new ArrayDeque<>();
  private boolean descriptionsDue = true;
  private boolean online;
  private boolean onlineDue;

  /** A complaint is the rest of a sentence about the broker, and may come again and again. */
  Presence(BrokerLogin login, @Nullable Discovery discovery, Consumer<String> complaints)
      throws IOException {
    this.discovery = discovery;
    this.complaints = complaints;
    topics = login.topics();
    session = new BrokerSession(login.connect(), this::hear);
    if (!session.terms().version5()) {
      complaints.accept(
          "speaks only MQTT 3.1.1, which acknowledges even what an access list denies, so delivery"
              + " is unconfirmed");
    }
    if (!session.terms().retains()) {
      complaints.accept(
          "keeps no retained messages, so only those who are listening learn of this device."
              + " Allow them, with Mosquitto's retain_available or its like");
    }
    session.fetchRetained(topics.state());
    if (discovery != null) {
      session.fetchRetained(discovery.filter());
      discovery.birthTopics().forEach(session::subscribe);
    }
  }

  private void hear(String topic, String payload, boolean retained) {
    if (!retained) {
      descriptionsDue |=
          discovery != null && discovery.birthTopics().contains(topic) && payload.equals(ONLINE);
    } else if (topic.equals(topics.state())
        || (discovery != null && discovery.isOutdated(topic, payload))) {
      outdated.add(topic);
    }
  }

  /** Sends a row, which is never retained. The action runs once the broker has taken it. */
  void publish(byte[] row, Runnable onDelivery) throws IOException {
    tend();
    session.publish(
        topics.state(),
        row,
        false,
        reason -> {
          if (isTaken(reason, topics.state())) {
            onDelivery.run();
            onlineDue |= !online || !session.terms().retains();
            online = true;
          }
        });
  }

  /** Sends whatever has fallen due. */
  void tend() throws IOException {
    session.tend();
    while (!outdated.isEmpty()) {
      String topic = outdated.remove();
      retain(
          topic,
          "",
          discovery == null || topic.equals(topics.state()) ? topic : discovery.filter());
    }
    if (discovery != null && descriptionsDue) {
      descriptionsDue = false;
      for (Map.Entry<String, String> message : discovery.messages().entrySet()) {
        retain(message.getKey(), message.getValue(), discovery.filter());
      }
    }
    if (onlineDue) {
      onlineDue = false;
      retain(topics.availability(), ONLINE, topics.availability());
    }
  }

  /** A refusal names the family of topics, so that one warning does for all. */
  private void retain(String topic, String payload, String family) throws IOException {
    session.publish(
        topic, payload.getBytes(StandardCharsets.UTF_8), true, reason -> isTaken(reason, family));
  }

  private boolean isTaken(int reason, String topic) {
    if (reason >= Reasons.FIRST_FAILURE) {
      complaints.accept(Reasons.ofMessage(reason, topic));
    }
    return reason < Reasons.FIRST_FAILURE;
  }

  /** Says {@code offline}, after all else. */
  void end() throws IOException {
    session.settleTo(0);
    tend();
    retain(topics.availability(), BrokerLogin.OFFLINE, topics.availability());
    session.end();
  }

  /** Hangs up. Unless this has ended, the broker sends the will. */
  @Override
  public void close() {
    session.close();
  }
}
