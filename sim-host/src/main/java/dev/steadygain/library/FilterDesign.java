package dev.steadygain.library;

import dev.steadygain.design.Certificate;
import dev.steadygain.design.Design;
import dev.steadygain.filter.Filter;
import dev.steadygain.gains.GainsFile;

/** A designed filter with its certificate. It is immutable, and makes any number of filters. */
public final class FilterDesign {
  private final Design design;

  FilterDesign(Design design) {
    this.design = design;
  }

  /**
   * Makes a filter that has had no sample yet.
   *
   * @return the filter, for one thread
   */
  public Filter newFilter() {
    return Filter.of(design.gains());
  }

  /**
   * Names the filter.
   *
   * @return its kind, such as {@code sskf}, or the kinds joined by {@code +} where blocks differ
   */
  public String kind() {
    return design.gains().filterName();
  }

  /**
   * Gives the proven limit on a state's steady mean square error.
   *
   * @param state its place in the model, from 0
   * @return the bound, or NaN where there is none
   */
  public double upper(int state) {
    return design.gains().upper()[state];
  }

  /**
   * Gives the steady mean square error that no filter can go below.
   *
   * @param state its place in the model, from 0
   * @return the bound, or NaN where there is none
   */
  public double lower(int state) {
    return design.gains().lower()[state];
  }

  /**
   * Says in words how good the estimate will be.
   *
   * @return what {@code steadygain design} prints
   */
  public String certificate() {
    return new Certificate(design).text();
  }

  /**
   * Gives the text of the gains file.
   *
   * @return text for {@link Filter#fromGains} and {@code steadygain-device}
   */
  public String gains() {
    return GainsFile.format(design.gains());
  }
}
