package dev.steadygain.output.mqtt;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.concurrent.atomic.AtomicBoolean;
import org.eclipse.paho.client.mqttv3.IMqttToken;
import org.eclipse.paho.client.mqttv3.MqttAsyncClient;
import org.eclipse.paho.client.mqttv3.MqttConnectOptions;
import org.eclipse.paho.client.mqttv3.MqttException;
import org.eclipse.paho.client.mqttv3.persist.MemoryPersistence;
import org.jspecify.annotations.Nullable;

/**
 * One connection to a broker, for one thread. Messages are retained and acknowledged, and only so
 * many wait for that at once. After any exception the session is only fit to {@link #abandon}.
 */
final class BrokerSession {
  static final int TIMEOUT_MILLIS = 5000;

  private static final int KEEP_ALIVE_SECONDS = 20;
  private static final int MAX_UNACKNOWLEDGED = 256;
  private static final int AT_LEAST_ONCE = 1;
  private static final byte[] ONLINE = "online".getBytes(UTF_8);
  private static final byte[] OFFLINE = "offline".getBytes(UTF_8);

  private record Sent(IMqttToken token, long nanos, Runnable onDelivery) {}

  private final BrokerSocket line;
  private final Topics topics;
  private final @Nullable Discovery discovery;
  private final MqttAsyncClient client;
  private final Deque<Sent> unacknowledged = new ArrayDeque<>();
  private final AtomicBoolean discoveryIsDue = new AtomicBoolean(true);

  BrokerSession(BrokerSocket line, Topics topics, @Nullable Discovery discovery)
      throws MqttException {
    this.line = line;
    this.topics = topics;
    this.discovery = discovery;
    // The line ignores this address. The id is constant, so that a broker replaces a dead
    // connection at once, and that one's will cannot follow this one's "online".
    client = new MqttAsyncClient("tcp://127.0.0.1", topics.id(), new MemoryPersistence());
  }

  /** Logs in, leaves the will, and announces the device. */
  void begin(@Nullable String user, String password) throws MqttException {
    MqttConnectOptions options = new MqttConnectOptions();
    options.setSocketFactory(line.factory());
    options.setMqttVersion(MqttConnectOptions.MQTT_VERSION_3_1_1);
    options.setKeepAliveInterval(KEEP_ALIVE_SECONDS);
    // Paho's own count lags behind its tokens, so ours sets the limit.
    options.setMaxInflight(4 * MAX_UNACKNOWLEDGED);
    options.setWill(topics.availability(), OFFLINE, AT_LEAST_ONCE, true);
    if (user != null) {
      options.setUserName(user);
      if (!password.isEmpty()) {
        options.setPassword(password.toCharArray());
      }
    }
    client.connect(options).waitForCompletion(TIMEOUT_MILLIS);
    if (discovery != null) {
      client.subscribe(
          discovery.birthTopic(),
          0,
          (topic, message) -> {
            if (Arrays.equals(message.getPayload(), ONLINE)) {
              discoveryIsDue.set(true);
            }
          });
    }
    tend();
    publish(topics.availability(), ONLINE, () -> {});
  }

  /** Sends a message. The action runs on this thread, once the broker is known to have it. */
  void publish(String topic, byte[] payload, Runnable onDelivery) throws MqttException {
    if (unacknowledged.size() == MAX_UNACKNOWLEDGED) {
      settleOldest();
    }
    IMqttToken token = client.publish(topic, payload, AT_LEAST_ONCE, true);
    unacknowledged.add(new Sent(token, System.nanoTime(), onDelivery));
  }

  /** Takes the acknowledgements that have come, checks the connection, and answers a birth. */
  void tend() throws MqttException {
    while (!unacknowledged.isEmpty() && isSettled(unacknowledged.element())) {
      settleOldest();
    }
    if (!client.isConnected()) {
      throw new MqttException(MqttException.REASON_CODE_CONNECTION_LOST);
    }
    if (discovery != null && discoveryIsDue.getAndSet(false)) {
      for (var message : discovery.messages().entrySet()) {
        publish(message.getKey(), message.getValue().getBytes(UTF_8), () -> {});
      }
    }
  }

  private static boolean isSettled(Sent sent) {
    return sent.token().isComplete() || millisLeft(sent) <= 0;
  }

  private static long millisLeft(Sent sent) {
    return TIMEOUT_MILLIS - (System.nanoTime() - sent.nanos()) / 1_000_000;
  }

  private void settleOldest() throws MqttException {
    Sent oldest = unacknowledged.remove();
    oldest.token().waitForCompletion(Math.max(1, millisLeft(oldest)));
    oldest.onDelivery().run();
  }

  /** Waits for the last acknowledgements, and signs off. */
  void end() throws MqttException {
    publish(topics.availability(), OFFLINE, () -> {});
    while (!unacknowledged.isEmpty()) {
      settleOldest();
    }
    client.disconnect(0).waitForCompletion(TIMEOUT_MILLIS);
  }

  /** Hangs up. The client's threads then end by themselves, and the broker sends the will. */
  void abandon() {
    try {
      line.close();
    } catch (IOException e) {
      // The socket is released all the same.
    }
  }

  /** Returns the cause and the cure of a failure, as the rest of a sentence about the broker. */
  static String explain(MqttException e, boolean loggedIn) {
    return switch (e.getReasonCode()) {
      case MqttException.REASON_CODE_FAILED_AUTHENTICATION,
          MqttException.REASON_CODE_NOT_AUTHORIZED ->
          "refused the login: check the user, as in mqtt://USER@HOST, and the password";
      case MqttException.REASON_CODE_CLIENT_TIMEOUT -> "does not answer";
      case MqttException.REASON_CODE_INVALID_PROTOCOL_VERSION,
          MqttException.REASON_CODE_INVALID_CLIENT_ID,
          MqttException.REASON_CODE_BROKER_UNAVAILABLE ->
          "refused the connection (" + e.getMessage() + ")";
      default ->
          loggedIn
              ? "closed the connection: it has stopped, or another run has the same --mqtt-topic"
              : "hung up before the login: check the port, and whether it needs mqtts://";
    };
  }
}
