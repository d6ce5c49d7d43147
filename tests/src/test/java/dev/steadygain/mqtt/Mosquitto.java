package dev.steadygain.mqtt;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.steadygain.install.Shell;
import dev.steadygain.run.Device;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** A real broker on loopback, with Mosquitto's own client listening to every topic. */
public final class Mosquitto implements AutoCloseable {
  public static final String PASSWORD = "s3cret #word";

  private final Shell shell;
  private final Path transcript;
  private final int port;
  private final String login;
  private Device broker;
  private Device listener;
  private boolean running;

  private Mosquitto(Path folder, String settings, String login) throws Exception {
    try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      port = free.getLocalPort();
    }
    this.login = " -p " + port + " " + login;
    shell = new Shell(folder).set("PASSWORD", PASSWORD).needs("mosquitto mosquitto_sub");
    transcript = folder.resolve("heard.txt");
    // Started by root, it would otherwise become a user who cannot read the folder.
    Files.writeString(
        folder.resolve("mosquitto.conf"),
        "user root\nlistener " + port + " 127.0.0.1\n" + settings);
    start();
  }

  /** Starts a broker that lets anyone in. */
  public static Mosquitto open(Path folder) throws Exception {
    return open(folder, "");
  }

  /** The same, with more lines for its configuration. */
  static Mosquitto open(Path folder, String settings) throws Exception {
    return new Mosquitto(folder, "allow_anonymous true\n" + settings, "-h 127.0.0.1");
  }

  /** Starts a broker for the user "tank", with the password in the file of that name. */
  static Mosquitto withPasswordFile(Path folder) throws Exception {
    new Shell(folder)
        .needs("mosquitto_passwd")
        .run("mosquitto_passwd -c -b users tank \"$(cat password)\"");
    return new Mosquitto(
        folder, "password_file users\n", "-h 127.0.0.1 -u tank -P \"$(cat password)\"");
  }

  /** Starts a broker for the user "tank", whose certificate broker.pem names only localhost. */
  public static Mosquitto secured(Path folder) throws Exception {
    new Shell(folder)
        .needs("openssl mosquitto_passwd")
        .set("PASSWORD", PASSWORD)
        .run(
            """
            openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 2 \
              -subj /CN=localhost -addext subjectAltName=DNS:localhost \
              -keyout broker.key -out broker.pem
            mosquitto_passwd -c -b users tank "$PASSWORD"
            """);
    return new Mosquitto(
        folder,
        "certfile broker.pem\nkeyfile broker.key\npassword_file users\n",
        "-h localhost --cafile broker.pem -u tank -P \"$PASSWORD\"");
  }

  /** Starts the broker and the listener, with no memory of earlier messages. */
  void start() throws Exception {
    broker = Device.start(shell.prepare("exec mosquitto -c mosquitto.conf"));
    broker.await(() -> broker.errors().contains(" running"));
    boolean retains =
        !Files.readString(transcript.resolveSibling("mosquitto.conf"))
            .contains("retain_available false");
    if (retains) {
      publish("-r -t ready -m yes");
    }
    listener =
        Device.start(
            shell
                .prepare("exec mosquitto_sub -v -t '#'" + login)
                .redirectOutput(transcript.toFile()));
    running = true;
    listener.await(
        () -> {
          if (!retains) {
            publish("-t ready -m yes");
          }
          return !heard("ready").isEmpty();
        });
  }

  public int port() {
    return port;
  }

  void publish(String arguments) throws Exception {
    shell.run("mosquitto_pub -q 1 " + arguments + login);
  }

  /** Returns what a newcomer to a topic is told. */
  String retained(String topic) throws Exception {
    return shell.set("TOPIC", topic).run("mosquitto_sub -C 1 -t \"$TOPIC\"" + login).strip();
  }

  /** Runs {@code mosquitto_sub} to its end, and returns what it printed. */
  String subscribe(String arguments) throws Exception {
    return shell.run("mosquitto_sub " + arguments + login + " || [ $? = 27 ]");
  }

  /** Returns the topics that hold a retained message, which come before that of "ready". */
  List<String> retainedTopics() throws Exception {
    String filters = "-t 'steadygain/#' -t '+/sensor/#' -t ready";
    try (Device sub = Device.start(shell.prepare("exec mosquitto_sub -F %t " + filters + login))) {
      return sub.process()
          .inputReader()
          .lines()
          .takeWhile(topic -> !topic.equals("ready"))
          .toList();
    }
  }

  /** Returns each whole message so far, as its topic, a space and its payload. */
  List<String> heard() throws IOException {
    String text = new String(Files.readAllBytes(transcript), UTF_8);
    return text.substring(0, text.lastIndexOf('\n') + 1).lines().toList();
  }

  /** Returns the payloads so far on one topic. */
  public List<String> heard(String topic) throws IOException {
    return heard().stream()
        .filter(line -> line.startsWith(topic + " "))
        .map(line -> line.substring(topic.length() + 1))
        .toList();
  }

  /** Waits for a message, which may come after its sender has gone. */
  void await(String topic, String payload) throws Exception {
    listener.await(() -> heard(topic).contains(payload));
  }

  /** Leaves the connections open and unanswered, as a failed network does. */
  void freeze() throws Exception {
    shell.run("kill -STOP " + broker.process().pid());
  }

  void thaw() throws Exception {
    shell.run("kill -CONT " + broker.process().pid());
  }

  @Override
  public void close() throws IOException {
    kill();
  }

  void kill() throws IOException {
    if (running) {
      running = false;
      listener.close();
      broker.close();
    }
  }
}
