package dev.steadygain.output.mqtt;

import dev.steadygain.error.InputException;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Where a broker listens, and who logs in. An IPv6 host keeps its brackets. */
record Broker(boolean tls, @Nullable String user, String host, int port) {
  private static final int MAX_LENGTH = 1000;

  /** Unlike {@code java.net.URI} this takes the underscores that containers' names have. */
  private static final Pattern URL =
      Pattern.compile(
          "(?i)(?:(?<scheme>mqtts?)://)?(?:(?<user>[^/:]+)@)?"
              + "(?<host>[\\w.-]+|\\[[0-9a-f:.]+])(?::(?<port>\\d{1,5}))?/?");

  /** No message repeats the URL, which may hold a password. */
  static Broker parse(String url) {
    String afterScheme = url.replaceFirst("^\\w+://", "");
    int colon = afterScheme.indexOf(':');
    if (colon >= 0 && colon < afterScheme.lastIndexOf('@')) {
      throw new InputException(
          "--mqtt must not hold a password, since every user can read a command line. Give"
              + " mqtt://USER@HOST, with --mqtt-password-file FILE or "
              + Password.VARIABLE
              + ".");
    }
    Matcher parts = URL.matcher(url);
    if (url.length() > MAX_LENGTH || !parts.matches()) {
      throw new InputException(
          "--mqtt takes mqtt://[USER@]HOST[:PORT], or mqtts:// for TLS. A topic goes in"
              + " --mqtt-topic.");
    }
    boolean tls = "mqtts".equalsIgnoreCase(parts.group("scheme"));
    int usualPort = tls ? 8883 : 1883;
    int port = parts.group("port") == null ? usualPort : Integer.parseInt(parts.group("port"));
    if (port < 1 || port > 65_535) {
      throw new InputException("The port of --mqtt must be from 1 to 65535.");
    }
    String user = parts.group("user");
    return new Broker(tls, user == null ? null : decode(user), parts.group("host"), port);
  }

  private static String decode(String user) {
    String complaint = "The user of --mqtt must be printable text, with % written as %25.";
    try {
      String text = URLDecoder.decode(user.replace("+", "%2B"), StandardCharsets.UTF_8);
      if (!Topics.isPrintable(text)) {
        throw new InputException(complaint);
      }
      return text;
    } catch (IllegalArgumentException e) {
      throw new InputException(complaint, e);
    }
  }

  @Override
  public String toString() {
    return (tls ? "mqtts://" : "mqtt://") + host + ":" + port;
  }
}
