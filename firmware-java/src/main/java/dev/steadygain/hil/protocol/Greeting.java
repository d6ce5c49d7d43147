package dev.steadygain.hil.protocol;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The line of text with which a device opens the link; frames follow it. Every version of the
 * protocol begins so, which lets any host name the version that it has met.
 */
public final class Greeting {
  public static final int VERSION = 1;

  private static final String OPENING = "steadygain-link ";
  private static final Pattern LINE = Pattern.compile(OPENING + "(\\d{1,9}) ([ -~]*)(\r?)\n");
  private static final int MAX_LENGTH = 200;
  private static final int MAX_SHOWN = 60;

  private Greeting() {}

  static void write(OutputStream out) throws IOException {
    String release = Greeting.class.getPackage().getImplementationVersion();
    String device =
        "steadygain-device"
            + (release == null ? "" : " " + release)
            + " on "
            + System.getProperty("os.arch")
            + ", Java "
            + System.getProperty("java.version");
    out.write((OPENING + VERSION + " " + device + "\n").getBytes(UTF_8));
    out.flush();
  }

  /**
   * Returns how the device describes itself.
   *
   * @throws EOFException if the stream ends first
   */
  public static String read(InputStream in) throws IOException {
    StringBuilder text = new StringBuilder();
    int last;
    do {
      last = in.read();
      if (last < 0) {
        throw new EOFException();
      }
      text.append((char) last);
    } while (last != '\n' && text.length() < MAX_LENGTH && couldOpen(text.toString()));

    Matcher line = LINE.matcher(text);
    if (!line.matches()) {
      text.append(new String(in.readNBytes(Math.min(in.available(), MAX_LENGTH)), ISO_8859_1));
      throw new LinkException(
          "The command printed \""
              + shown(text.toString())
              + "\" before the device's greeting. It must run"
              + " steadygain-device link and print nothing else on standard output: silence any"
              + " login banner, and any echo in the shell's start-up files.");
    }
    int version = Integer.parseInt(line.group(1));
    if (version != VERSION) {
      throw new LinkException(
          "The device speaks version "
              + version
              + " of the link, and this host version "
              + VERSION
              + ". Upgrade Steadygain on the "
              + (version < VERSION ? "device." : "host."));
    }
    if (!line.group(3).isEmpty()) {
      throw new LinkException(
          "A terminal lies between the host and the device, and changes their bytes. Use ssh -T, or"
              + " put a serial port into raw mode.");
    }
    return line.group(2);
  }

  private static boolean couldOpen(String text) {
    return text.startsWith(OPENING) || OPENING.startsWith(text);
  }

  private static String shown(String text) {
    int greeting = text.indexOf(OPENING, 1);
    int end = greeting < 0 ? text.length() : greeting;
    String before = end > MAX_SHOWN ? text.substring(0, MAX_SHOWN) + "..." : text.substring(0, end);
    return before.replace("\r", "\\r").replace("\n", "\\n").replaceAll("[^ -~]", "?");
  }
}
