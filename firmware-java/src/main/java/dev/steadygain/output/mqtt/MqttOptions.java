package dev.steadygain.output.mqtt;

import dev.steadygain.error.InputException;
import dev.steadygain.gains.Gains;
import dev.steadygain.output.OutputThreads;
import java.nio.file.Path;
import java.util.Locale;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that send a run's rows to a broker. Without them, the client is never loaded. */
public final class MqttOptions {
  private static final String NO_DISCOVERY = "none";
  private static final double MAX_QUIET_ROWS_PER_SECOND = 2;

  @Option(
      names = "--mqtt",
      paramLabel = "URL",
      description = "Publish to a broker too: mqtt://[USER@]HOST[:PORT], or mqtts:// for TLS.")
  private @Nullable String url;

  @Option(
      names = "--mqtt-every",
      paramLabel = "N",
      description = "Publish only every Nth row (default: about one a second).")
  private @Nullable Integer every;

  @Option(
      names = "--mqtt-topic",
      paramLabel = "TOPIC",
      description =
          "Publish to TOPIC/state and TOPIC/availability (default: steadygain/NAME, for"
              + " NAME.gains).")
  private @Nullable String topic;

  @Option(
      names = "--mqtt-password-file",
      paramLabel = "FILE",
      description = "Read the password from here (default: from " + Password.VARIABLE + ").")
  private @Nullable Path passwordFile;

  @Option(
      names = "--mqtt-ca",
      paramLabel = "FILE",
      description = "Trust the authorities in this PEM file, in place of the system's.")
  private @Nullable Path caFile;

  @Option(
      names = "--mqtt-discovery",
      paramLabel = "PREFIX",
      description = "Home Assistant's discovery prefix, or none (default: homeassistant).")
  private @Nullable String discoveryPrefix;

  /**
   * Checks the options, and adds the output if they ask for one. It connects at the first row.
   *
   * @param source the file that the gains came from
   */
  public void open(Gains gains, Path source, OutputThreads threads, Consumer<String> warnings) {
    if (url == null) {
      require(
          every == null
              && topic == null
              && passwordFile == null
              && caFile == null
              && discoveryPrefix == null,
          "The --mqtt-... options need a broker: give --mqtt mqtt://HOST.");
      return;
    }
    Broker broker = Broker.parse(url);
    require(every == null || every >= 1, "--mqtt-every must be 1 or more.");
    require(caFile == null || broker.tls(), "--mqtt-ca is for TLS: give --mqtt mqtts://HOST.");
    require(
        passwordFile == null || broker.user() != null,
        "A password needs a user: give --mqtt mqtt://USER@HOST.");
    Topics topics =
        topic == null ? Topics.of(source) : new Topics(Topics.checked(topic, "--mqtt-topic"));
    String password = broker.user() == null ? "" : Password.find(passwordFile, System.getenv());
    BrokerLogin login =
        new BrokerLogin(new BrokerConnector(broker, caFile), broker.user(), password, topics);
    double rate = gains.model().rate();
    int share = every == null ? (int) Math.ceil(rate) : every;
    Discovery discovery = discovery(gains, topics, share / rate);
    if (discovery != null && rate / share > MAX_QUIET_ROWS_PER_SECOND) {
      warnings.accept(
          String.format(
              Locale.ROOT,
              "Home Assistant writes each change to its database, and will get %,.0f rows a day."
                  + " Raise --mqtt-every or, if it is not listening, give --mqtt-discovery none.",
              rate / share * 86_400));
    }
    threads.add(
        new MqttOutput(
            gains.model(),
            new MqttOutput.Destination(broker, login, discovery),
            new PublishedValues(gains, discovery != null),
            warnings),
        share);
  }

  private @Nullable Discovery discovery(Gains gains, Topics topics, double secondsBetweenRows) {
    String prefix = discoveryPrefix == null ? Discovery.USUAL_PREFIX : discoveryPrefix;
    return prefix.equals(NO_DISCOVERY)
        ? null
        : new Discovery(
            gains, topics, Topics.checked(prefix, "--mqtt-discovery"), secondsBetweenRows);
  }

  private static void require(boolean condition, String message) {
    if (!condition) {
      throw new InputException(message);
    }
  }
}
