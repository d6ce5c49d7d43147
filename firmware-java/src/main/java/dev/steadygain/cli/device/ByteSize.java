package dev.steadygain.cli.device;

import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** Reads a size such as 500K, 1.5MB or 2G, where K is 1024 bytes. */
final class ByteSize implements ITypeConverter<Long> {
  private static final long LEAST = 1024;

  @Override
  public Long convert(String text) {
    Matcher size =
        Pattern.compile("(\\d{1,15}(?:\\.\\d{1,9})?) ?(?:([KMG])I?)?B?")
            .matcher(text.toUpperCase(Locale.ROOT));
    if (size.matches()) {
      int power = size.group(2) == null ? 0 : 1 + "KMG".indexOf(size.group(2));
      long bytes = (long) Math.scalb(Double.parseDouble(size.group(1)), 10 * power);
      if (bytes >= LEAST) {
        return bytes;
      }
    }
    throw new TypeConversionException("give a size of at least 1K, such as 500K, 50M or 2G");
  }
}
