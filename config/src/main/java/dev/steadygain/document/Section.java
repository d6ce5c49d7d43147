package dev.steadygain.document;

import dev.steadygain.error.InputException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A table of keys in the file's order. A value is a Double, a String, a Boolean, a double[], a List
 * of values or a Section. Every complaint names the file, the line and the key.
 */
public final class Section {
  private record Entry(Object value, int line) {}

  private final String file;
  private final String path;
  private final int line;
  private final Map<String, Entry> entries = new LinkedHashMap<>();

  /** Creates the top table of a file. */
  public Section(String file) {
    this(file, "", 1);
  }

  private Section(String file, String path, int line) {
    this.file = file;
    this.path = path;
    this.line = line;
  }

  void put(String key, Object value, int at) {
    entries.put(key, new Entry(value, at));
  }

  /** Returns the table under a key, adding it if it is new. */
  Section open(String key, int at) {
    if (!has(key)) {
      put(key, new Section(file, pathOf(key), at), at);
    }
    return section(key);
  }

  public String file() {
    return file;
  }

  public List<String> keys() {
    return new ArrayList<>(entries.keySet());
  }

  public boolean has(String key) {
    return entries.containsKey(key);
  }

  /** Returns the line of a key, or of this table where the key is absent. */
  public int lineOf(String key) {
    Entry entry = entries.get(key);
    return entry == null ? line : entry.line();
  }

  public Object value(String key) {
    Entry entry = entries.get(key);
    if (entry == null) {
      throw error(key, "is missing. Add it.");
    }
    return entry.value();
  }

  /** Returns the table under a key; an absent one is empty. */
  public Section section(String key) {
    if (!has(key)) {
      return new Section(file, pathOf(key), line);
    }
    if (value(key) instanceof Section section) {
      return section;
    }
    throw error(
        key,
        "must be a table. Write ["
            + pathOf(key)
            + "] on a line of its own, with its keys below it.");
  }

  public String text(String key) {
    if (value(key) instanceof String text) {
      return text;
    }
    throw error(key, "must be text. Put it in quotes.");
  }

  public @Nullable String optionalText(String key) {
    return has(key) ? text(key) : null;
  }

  public List<?> list(String key) {
    if (value(key) instanceof double[] numbers) {
      List<Double> boxed = new ArrayList<>();
      for (double number : numbers) {
        boxed.add(number);
      }
      return boxed;
    }
    if (value(key) instanceof List<?> list) {
      return list;
    }
    throw error(key, "must be a list. Write it in square brackets.");
  }

  /** Refuses any key but these. */
  public void allowOnly(List<String> known) {
    for (String key : entries.keySet()) {
      if (!known.contains(key)) {
        throw error(key, "is not a known key. " + Spelling.advice(key, known));
      }
    }
  }

  /** Returns an error about a key, whose sentence goes on from the key's name. */
  public InputException error(String key, String complaint) {
    return new InputException(file + ":" + lineOf(key) + ": " + pathOf(key) + " " + complaint);
  }

  private String pathOf(String key) {
    return path.isEmpty() ? Spelling.shown(key) : path + "." + Spelling.shown(key);
  }
}
