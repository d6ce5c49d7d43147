package dev.steadygain.report;

import static java.lang.Double.NaN;
import static java.lang.Double.POSITIVE_INFINITY;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.StringReader;
import java.util.stream.IntStream;
import javax.xml.xpath.XPathExpressionException;
import javax.xml.xpath.XPathFactory;
import org.junit.jupiter.api.Test;
import org.xml.sax.InputSource;

class ChartTest {
  private static final double[] X = {0, 1, 2, 3, 4};

  private final Chart chart =
      new Chart("", Axis.linear("").range(0, 4), Axis.linear("").range(0, 3));

  @Test
  void aLineBreaksAtGapsAndShowsLonePoints() throws Exception {
    chart.add(Series.line("a", X, new double[] {0, 1, NaN, 3, POSITIVE_INFINITY}));
    assertThat(path("line")).isEqualTo("M0 3000L2000 2000M6000 0");
    assertThat(path("dots fine")).isEqualTo("M6000 0h.1");
  }

  @Test
  void aBandBreaksAtGapsAndRunsOffTheChartWhereUnbounded() throws Exception {
    double[] upper = {2, 2, NaN, POSITIVE_INFINITY, 3};
    chart.add(Series.band("a", X, new double[] {1, 1, 1, 0, 0}, upper));
    assertThat(path("band"))
        .isEqualTo("M0 1000L2000 1000L2000 2000L0 2000M6000 -150000L8000 0L8000 3000L6000 3000");
  }

  @Test
  void placesStemsLevelsAndMarks() throws Exception {
    Decimator faults = new Decimator();
    IntStream.range(0, 5).forEach(i -> faults.add(i, i == 3 ? 1 : 0));
    chart.add(
        Series.stems("a", new double[] {1}, new double[] {2}),
        Series.levels("b", 1, NaN),
        Series.marks("c", faults));
    assertThat(path("stems")).isEqualTo("M2000 1000V3000");
    assertThat(path("line level")).isEqualTo("M0 2000H8000");
    assertThat(path("rules")).isEqualTo("M6000 0V3000");
  }

  @Test
  void aStartUpSpikeCanBeLeftOutOfTheRange() throws Exception {
    Chart spiked = new Chart("", "", "").add(Series.line("a", X, new double[] {1000, 1, 2, 1, 2}));
    String topTick = "(//*[@class='y'])[last()]";
    assertThat(query(spiked, topTick)).isEqualTo("1000");
    assertThat(query(spiked.ignoreStart(0.1), topTick)).isEqualTo("2.0");
  }

  @Test
  void saysWhenThereIsNothingToDraw() {
    assertThat(figure(chart)).contains("no data");
    assertThat(figure(chart.add(Series.line("a", new Decimator())))).contains("no data");
    assertThat(figure(chart.add(Series.line("a", X, X)))).doesNotContain("no data");
  }

  @Test
  void longArraysAreDecimated() {
    double[] x = IntStream.range(0, 200_000).mapToDouble(i -> i / 5e4).toArray();
    chart.add(Series.line("a", x, x), Series.points("b", x, x), Series.band("c", x, x, x));
    assertThat(figure(chart).length()).isLessThan(150_000);
  }

  @Test
  void anyTitleGivesWellFormedXml() throws Exception {
    Chart odd = new Chart("<a> & \"b\" \0 \ud800 ε", "", "");
    assertThat(query(odd, "//figcaption")).isEqualTo("<a> & \"b\" � � ε");
  }

  /** Returns the path of a class from the plot, not from the legend. */
  private String path(String classes) throws XPathExpressionException {
    return query(chart, "//*[@class='plot']//*[@class='" + classes + "']/@d");
  }

  private static String figure(Chart chart) {
    String html = new Page("", "").chart(chart).html();
    return html.substring(html.indexOf("<figure"), html.indexOf("</figure>")) + "</figure>";
  }

  private static String query(Chart chart, String path) throws XPathExpressionException {
    return XPathFactory.newInstance()
        .newXPath()
        .evaluate(path, new InputSource(new StringReader(figure(chart))));
  }
}
