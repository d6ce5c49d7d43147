package dev.steadygain.document;

import dev.steadygain.error.InputException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;

/** Reads a text file however an editor saved it. */
public final class TextFile {
  private TextFile() {}

  /** Returns the text, refusing a file of more than {@code limit} bytes without reading it all. */
  public static String read(Path file, int limit) {
    if (Files.isDirectory(file)) {
      throw new InputException(file + " is a folder. Name a file in it.");
    }
    try (InputStream in = Files.newInputStream(file)) {
      byte[] bytes = in.readNBytes(limit + 1);
      if (bytes.length > limit) {
        throw new InputException(
            file
                + " is larger than the limit of "
                + (limit >> 20)
                + " MB. Check that it is the file you meant.");
      }
      String text = decode(bytes);
      if (text.indexOf(0) >= 0) {
        throw new InputException(
            file + " is not a text file. Check that it is the file you meant.");
      }
      return text;
    } catch (NoSuchFileException e) {
      throw new InputException(file + " does not exist. Check the name and the folder.", e);
    } catch (AccessDeniedException e) {
      throw new InputException(file + " may not be read by this user. Check its permissions.", e);
    } catch (IOException e) {
      throw new InputException(file + " cannot be read: " + e.getMessage(), e);
    }
  }

  /** Drops a byte-order mark and makes every line end a line feed. */
  public static String normalise(String text) {
    String bare = text.startsWith("\ufeff") ? text.substring(1) : text;
    return bare.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', '\n');
  }

  private static String decode(byte[] bytes) {
    if (bytes.length >= 2) {
      if ((bytes[0] == -1 && bytes[1] == -2) || (bytes[0] != 0 && bytes[1] == 0)) {
        return new String(bytes, StandardCharsets.UTF_16LE);
      }
      if ((bytes[0] == -2 && bytes[1] == -1) || (bytes[0] == 0 && bytes[1] != 0)) {
        return new String(bytes, StandardCharsets.UTF_16BE);
      }
    }
    try {
      return StandardCharsets.UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
    } catch (CharacterCodingException e) {
      // Outside comments only a unit can hold such bytes, and ° and µ are where this page has them.
      return new String(bytes, Charset.forName("windows-1252"));
    }
  }
}
