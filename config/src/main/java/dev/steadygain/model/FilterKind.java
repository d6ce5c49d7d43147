package dev.steadygain.model;

import dev.steadygain.document.Spelling;
import dev.steadygain.error.InputException;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/** The filters that a user can ask for. */
public enum FilterKind {
  AUTO,
  SSKF,
  KF,
  LINEAR,
  CGBOF,
  BOF,
  KRENER,
  SECOND_ORDER,
  FEEDBACK,
  BENES,
  BENES_STATIONARY,
  SMMSF,
  EKF,
  OPTIMAL,
  IMM,
  REDUCED;

  public String word() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  /** Tells whether this is a yardstick for simulation, which has no gains and runs on no board. */
  public boolean isReference() {
    return this == OPTIMAL;
  }

  public static List<String> words() {
    return Arrays.stream(values()).map(FilterKind::word).toList();
  }

  public static FilterKind parse(String word) {
    int index = words().indexOf(word.strip().toLowerCase(Locale.ROOT));
    if (index < 0) {
      throw new InputException(
          "There is no filter called "
              + Spelling.shown(word)
              + ". "
              + Spelling.advice(word, words()));
    }
    return values()[index];
  }
}
