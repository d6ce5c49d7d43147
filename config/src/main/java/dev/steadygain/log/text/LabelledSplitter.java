package dev.steadygain.log.text;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Splits lines of {@code label: value} pairs, giving each label a column. Values ahead of the first
 * label, such as a time stamp, come first. Further values after a label get columns "label 2" and
 * so on. A row may be spread over several lines.
 */
public final class LabelledSplitter implements Splitter {
  private static final int MAX_LABELS = 256;
  private static final int MAX_VALUE = 64;
  private static final int MAX_LABEL = 200;

  /** Joins a label and the place of a further value after it. No line holds this character. */
  private static final char FURTHER = 0;

  /** Marks a label that its line has had already, and which gets a column of its own. */
  private static final String AGAIN = "\n";

  private final LabelScanner scanner;
  private final int leading;
  private final byte[][] labels;
  private final boolean[] further;
  private final boolean spread;
  private final byte[] values;
  private final int[] lengths;

  /** Counts the lines split, and notes for each label the last that had it. */
  private long lines;

  private final long[] lastLine;

  private LabelledSplitter(LabelScanner scanner, int leading, List<String> names, boolean spread) {
    this.scanner = scanner;
    this.leading = leading;
    this.spread = spread;
    labels =
        names.stream()
            .map(name -> name.replace(AGAIN, "").getBytes(ISO_8859_1))
            .toArray(byte[][]::new);
    further = new boolean[labels.length];
    lastLine = new long[labels.length];
    for (int i = 0; i < labels.length; i++) {
      further[i] = names.get(i).indexOf(FURTHER) >= 0;
    }
    lengths = new int[leading + labels.length];
    values = new byte[lengths.length * MAX_VALUE];
  }

  /** Learns the labels that recur in the sample, unlike those of a banner. */
  public static LabelledSplitter learn(List<TextLine> sample, boolean decimalComma) {
    LabelScanner scanner = new LabelScanner(decimalComma);
    Map<String, Integer> counts = new LinkedHashMap<>();
    List<Integer> leads = new ArrayList<>();
    for (TextLine line : sample) {
      int lead = 0;
      String label = "";
      int place = 0;
      Set<String> inLine = new HashSet<>();
      for (scanner.reset(line); !line.isComment() && scanner.next(); ) {
        if (scanner.hasLabel()) {
          int length = Math.min(scanner.labelEnd - scanner.labelStart, MAX_LABEL);
          label = new String(line.bytes, scanner.labelStart, length, ISO_8859_1);
          while (inLine.size() < MAX_LABELS && !inLine.add(label)) {
            label += AGAIN;
          }
          place = 0;
        }
        if (label.isEmpty()) {
          lead++;
        } else if (++place <= MAX_LABELS) {
          counts.merge(place == 1 ? label : label + FURTHER + place, 1, Integer::sum);
        }
      }
      if (!label.isEmpty()) {
        leads.add(Math.min(lead, MAX_LABELS));
      }
    }
    int most = counts.values().stream().max(Integer::compare).orElse(0);
    int least = Math.max(Math.min(2, sample.size()), most / 50);
    List<String> names =
        counts.entrySet().stream()
            .filter(entry -> entry.getValue() >= least)
            .map(Map.Entry::getKey)
            .limit(MAX_LABELS)
            .toList();
    Collections.sort(leads);
    boolean spread =
        names.size() > 1
            && most < 0.6 * leads.size()
            && counts.getOrDefault(names.get(0), 0) >= 0.6 * most
            && counts.getOrDefault(names.get(names.size() - 1), 0) >= 0.6 * most;
    return new LabelledSplitter(
        scanner, leads.isEmpty() ? 0 : leads.get(leads.size() / 2), names, spread);
  }

  @Override
  public List<String> headings() {
    List<String> headings = new ArrayList<>(Collections.nCopies(leading, ""));
    for (byte[] label : labels) {
      headings.add(Decoding.text(label, 0, label.length).replace(FURTHER, ' '));
    }
    return headings;
  }

  @Override
  public void restart() {
    Arrays.fill(lengths, 0);
  }

  @Override
  public boolean split(TextLine line, Cells cells) {
    boolean known = false;
    boolean last = false;
    int lead = 0;
    boolean stamped = leading > 0 && lengths[0] > 0;
    int label = -1;
    lines++;
    for (scanner.reset(line); scanner.next(); ) {
      boolean goesOn = label >= 0 && label + 1 < labels.length && further[label + 1];
      label = scanner.hasLabel() ? find(line.bytes) : goesOn ? label + 1 : -1;
      if (label >= 0) {
        keep(leading + label, line.bytes);
        lastLine[label] = lines;
        known = true;
        last |= label == labels.length - 1;
      } else if (!scanner.hasLabel() && !known && !stamped && lead < leading) {
        keep(lead++, line.bytes);
      }
    }
    if (!known) {
      Arrays.fill(lengths, 0, lead, 0);
      cells.holdText(line.number);
      return true;
    }
    if (spread && !last) {
      return false;
    }
    cells.reset(values, line.number);
    for (int i = 0; i < lengths.length; i++) {
      cells.add(i * MAX_VALUE, i * MAX_VALUE + lengths[i]);
    }
    restart();
    return true;
  }

  private void keep(int column, byte[] bytes) {
    int length = scanner.valueEnd - scanner.valueStart;
    lengths[column] = length <= MAX_VALUE ? length : 0;
    System.arraycopy(bytes, scanner.valueStart, values, column * MAX_VALUE, lengths[column]);
  }

  private int find(byte[] bytes) {
    for (int i = 0; i < labels.length; i++) {
      if (lastLine[i] != lines
          && Arrays.equals(
              labels[i], 0, labels[i].length, bytes, scanner.labelStart, scanner.labelEnd)) {
        return i;
      }
    }
    return -1;
  }

  @Override
  public String describe() {
    return spread ? "labelled values, a row over several lines" : "labelled values";
  }
}
