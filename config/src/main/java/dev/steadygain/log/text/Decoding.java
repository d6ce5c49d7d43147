package dev.steadygain.log.text;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.steadygain.error.InputException;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.PushbackInputStream;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.CharsetEncoder;
import java.nio.charset.CodingErrorAction;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Turns any text file into bytes that agree with ASCII, and refuses what is not text. */
public final class Decoding {
  private static final int HEAD = 4096;
  private static final String UNPACK = "; unpack it first, or pipe it in and give - as the log";
  private static final String EXPORT = "; save or export it as CSV";
  private static final Map<String, String> SIGNATURES =
      Map.ofEntries(
          Map.entry("PK\3\4", "an Excel or OpenDocument workbook (xlsx, ods) or a zip" + EXPORT),
          Map.entry("\320\317\21\340", "an Excel workbook (xls)" + EXPORT),
          Map.entry("\37\213", "a gzip file" + UNPACK),
          Map.entry("BZh9", "a bzip2 file" + UNPACK),
          Map.entry("\3757zXZ", "an xz file" + UNPACK),
          Map.entry("(\265/\375", "a zstd file" + UNPACK),
          Map.entry("7z\274\257", "a 7-Zip archive" + UNPACK),
          Map.entry("%PDF-", "a PDF document" + EXPORT),
          Map.entry("\211PNG", "a PNG image" + EXPORT),
          Map.entry("\377\330\377", "a JPEG image" + EXPORT),
          Map.entry("\211HDF", "an HDF5 file" + EXPORT),
          Map.entry("\223NUMPY", "a NumPy array" + EXPORT),
          Map.entry("MATLAB 5.0 MAT", "a MATLAB file" + EXPORT),
          Map.entry("SQLite format", "an SQLite database" + EXPORT),
          Map.entry("PAR1\25", "a Parquet file" + EXPORT),
          Map.entry("TDSm", "a LabVIEW TDMS file" + EXPORT),
          Map.entry("<SALEAE>", "a Saleae binary capture" + EXPORT),
          Map.entry("RIFF", "a WAV or other RIFF file" + EXPORT));

  private Decoding() {}

  public static InputStream open(InputStream raw, @Nullable String encoding) throws IOException {
    byte[] bytes = new byte[HEAD];
    int length = 0;
    for (int got = 0; got >= 0 && length < 4; ) {
      got = raw.read(bytes, length, HEAD - length);
      length += Math.max(got, 0);
    }
    String head = new String(bytes, 0, length, ISO_8859_1);
    SIGNATURES.forEach(
        (signature, kind) -> {
          if (head.startsWith(signature)) {
            throw new InputException("this is not text but " + kind);
          }
        });
    PushbackInputStream in =
        new PushbackInputStream(raw, HEAD) {
          private int unread = head.length();

          // Asking the source for more while holding the head would block on a live pipe.
          @Override
          public int read(byte[] to, int offset, int wanted) throws IOException {
            int got = super.read(to, offset, unread > 0 ? Math.min(unread, wanted) : wanted);
            unread = Math.max(0, unread - Math.max(got, 0));
            return got;
          }
        };
    in.unread(bytes, 0, length);
    Charset charset = encoding == null ? wideCharset(head) : named(encoding);
    if (charset != null) {
      return new Utf8Stream(new InputStreamReader(in, charset));
    }
    // A board's boot messages at the wrong baud rate put a little noise above good rows.
    long controls = head.chars().filter(c -> (c > 0 && c < 9) || (c > 13 && c < 27)).count();
    if (controls > 8 && controls > length / 25) {
      throw binary();
    }
    return in;
  }

  static InputException binary() {
    return new InputException("this is a binary file, not text" + EXPORT);
  }

  /** Decodes a name or a note: as UTF-8 where it is that, else as windows-1252. */
  public static String text(byte[] bytes, int from, int to) {
    try {
      return UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes, from, to - from)).toString();
    } catch (CharacterCodingException e) {
      return new String(bytes, from, to - from, Charset.forName("windows-1252"));
    }
  }

  private static Charset named(String encoding) {
    try {
      return Charset.forName(encoding);
    } catch (IllegalArgumentException e) {
      throw new InputException(
          "--encoding " + encoding + " is unknown; give a name such as windows-1251 or Shift_JIS",
          e);
    }
  }

  private static @Nullable Charset wideCharset(String head) {
    if (head.startsWith("\377\376\0\0") || head.startsWith("\0\0\376\377")) {
      return Charset.forName(head.charAt(0) == 0 ? "UTF-32BE" : "UTF-32LE");
    }
    int[] zeros = new int[2];
    for (int i = 0; i < head.length(); i++) {
      zeros[i % 2] += head.charAt(i) == 0 ? 1 : 0;
    }
    int most = head.length() * 2 / 5;
    if (head.startsWith("\377\376") || (zeros[1] > most && zeros[0] <= most / 8)) {
      return UTF_16LE;
    }
    return head.startsWith("\376\377") || (zeros[0] > most && zeros[1] <= most / 8)
        ? UTF_16BE
        : null;
  }

  /** A reader's characters as UTF-8, handed on as soon as they arrive. */
  private static final class Utf8Stream extends InputStream {
    private final Reader reader;
    private final CharsetEncoder encoder =
        UTF_8.newEncoder().onMalformedInput(CodingErrorAction.REPLACE);
    private final CharBuffer chars = CharBuffer.allocate(HEAD);
    private final ByteBuffer bytes = ByteBuffer.allocate(3 * HEAD).limit(0);

    Utf8Stream(Reader reader) {
      this.reader = reader;
    }

    @Override
    public int read() throws IOException {
      return fill() ? bytes.get() & 0xff : -1;
    }

    @Override
    public int read(byte[] to, int offset, int wanted) throws IOException {
      if (!fill()) {
        return -1;
      }
      int count = Math.min(wanted, bytes.remaining());
      bytes.get(to, offset, count);
      return count;
    }

    private boolean fill() throws IOException {
      while (!bytes.hasRemaining()) {
        if (reader.read(chars) < 0) {
          return false;
        }
        encoder.encode(chars.flip(), bytes.clear(), false);
        chars.compact();
        bytes.flip();
      }
      return true;
    }
  }
}
