package dev.steadygain.document;

import java.util.Collection;
import java.util.Locale;

/** Advice for a word that is not among the known ones. */
public final class Spelling {
  private static final int MAX_SHOWN = 64;

  private Spelling() {}

  /** Returns a sentence with the nearest known word, where one is near, and then all of them. */
  public static String advice(String word, Collection<String> known) {
    if (known.isEmpty()) {
      return "There are none to choose from.";
    }
    String typed = shown(word).toLowerCase(Locale.ROOT);
    String nearest = "";
    int least = Integer.MAX_VALUE;
    for (String candidate : known) {
      int distance = distance(typed, candidate.toLowerCase(Locale.ROOT));
      if (distance < least) {
        least = distance;
        nearest = candidate;
      }
    }
    String choices = "Choose from: " + String.join(", ", known) + ".";
    int longer = Math.max(typed.length(), nearest.length());
    boolean near = least < longer && least <= Math.max(2, longer / 2);
    return near ? "Did you mean " + nearest + "? " + choices : choices;
  }

  /** Returns a user's word made safe for a one-line message. */
  public static String shown(String word) {
    String plain = word.replaceAll("\\p{Cc}", "?");
    return plain.length() > MAX_SHOWN ? plain.substring(0, MAX_SHOWN) + "..." : plain;
  }

  /** Levenshtein's distance, a row at a time. */
  private static int distance(String a, String b) {
    int[] row = new int[b.length() + 1];
    for (int j = 0; j < row.length; j++) {
      row[j] = j;
    }
    for (int i = 0; i < a.length(); i++) {
      int diagonal = row[0]++;
      for (int j = 1; j < row.length; j++) {
        int replaced = diagonal + (a.charAt(i) == b.charAt(j - 1) ? 0 : 1);
        diagonal = row[j];
        row[j] = Math.min(replaced, Math.min(row[j], row[j - 1]) + 1);
      }
    }
    return row[b.length()];
  }
}
