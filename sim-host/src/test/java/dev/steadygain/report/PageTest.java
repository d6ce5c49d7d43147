package dev.steadygain.report;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Locale;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PageTest {
  private static final double[] X = {0.5, 1.25, 3e-7};

  @Test
  void usersTextStaysText() {
    assertThat(everythingNamed("\"><script>&").html())
        .doesNotContain("<script")
        .contains("&quot;&gt;&lt;script&gt;&amp;", "default-src 'none'");
  }

  @Test
  void isTheSameInEveryLocale() {
    Locale usual = Locale.getDefault();
    String expected = everythingNamed("a").html();
    try {
      for (String language : new String[] {"de-DE", "tr-TR", "ar-EG"}) {
        Locale.setDefault(Locale.forLanguageTag(language));
        assertThat(everythingNamed("a").html()).isEqualTo(expected);
      }
    } finally {
      Locale.setDefault(usual);
    }
  }

  @Test
  void aNameKeepsItsColourAcrossCharts() {
    Series kalman = Series.line("kf", X, X);
    Series bound = Series.levels("bound", 1).dashed().colouredAs("bof");
    String html =
        new Page("", "")
            .chart(new Chart("", "", "").add(kalman, Series.line("bof", X, X)))
            .chart(new Chart("second", "", "").add(bound, kalman))
            .html();
    assertThat(html.substring(html.indexOf("second")))
        .contains("<g class=\"c1 dashed\"><title>bound<", "<g class=\"c0\"><title>kf<");
  }

  @Test
  void alignsColumnsOfNumbersRight() {
    HtmlTable table =
        new HtmlTable("filter", "mse", "cost").row("kf", 0.5, "12 ns").row("bof", null, "");
    assertThat(new Page("", "").table(table).html())
        .contains("\"words\">kf<", "\"number\">0.5000<", "\"number\">12 ns<", "\"number\">–<");
  }

  @ParameterizedTest
  @CsvSource({
    "0, 0",
    "-0.012345678, −0.01235",
    "15099.4, 15099",
    "1.5e-9, 1.500×10⁻⁹",
    "2e12, 2.000×10¹²",
    "Infinity, ∞",
    "NaN, –"
  })
  void writesNumbersToFourDigits(double value, String expected) {
    assertThat(Numerals.format(value)).isEqualTo(expected);
  }

  private static Page everythingNamed(String name) {
    return new Page(name, name)
        .heading(name)
        .paragraph(name)
        .notice(Tone.WARNING, name, name)
        .preformatted(name)
        .table(new HtmlTable(name, name).row(name, 1234.5).highlightedRow(name, 1e-9))
        .chart(new Chart(name, name, name).add(Series.points(name, X, X)));
  }
}
