package dev.steadygain.browser;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.steadygain.report.Chart;
import dev.steadygain.report.HtmlTable;
import dev.steadygain.report.Page;
import dev.steadygain.report.Series;
import dev.steadygain.watch.LiveScope;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.Pipe;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.SplittableRandom;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Leaves a screenshot of each page in target, for people to look at. */
class PagesTest {
  private static final String MARKUP = "<img src=x>&amp;";
  private static final String HEADER = "time,heater,pot,angle,speed,angle_sd,speed_sd,status\n";
  private static final String FITS_THE_SCREEN =
      "document.documentElement.scrollWidth <= innerWidth";

  @TempDir private static Path profile;
  private static Browser browser;

  @BeforeAll
  static void startBrowser() throws IOException {
    browser = new Browser(profile);
  }

  @AfterAll
  static void stopBrowser() {
    if (browser != null) {
      browser.close();
    }
  }

  @Test
  void aReportFitsAPhoneAndFollowsTheColourScheme(@TempDir Path folder) throws IOException {
    double[] x = {1.7e9, 1.7e9 + 30, 1.7e9 + 60};
    Chart chart =
        new Chart(MARKUP, "time (s)", "hPa")
            .add(Series.line(MARKUP, x, new double[] {1013.0001, 1013.0003, 1013.0002}));
    Path file = folder.resolve("report.html");
    Page page =
        new Page("long".repeat(30), MARKUP)
            .table(new HtmlTable("wide".repeat(30), "mse").row("kf", 0.5))
            .charts(chart, chart);
    Files.writeString(file, page.html());

    browser.emulate(360, 1000, true);
    assertThat(browser.open(file.toUri())).contains("&lt;img src=x&gt;");
    assertThat(browser.texts("figcaption")).containsExactly(MARKUP, MARKUP);
    assertThat(browser.evaluate(FITS_THE_SCREEN)).isEqualTo("true");
    assertThat(pixels(".plot .line", "width")).isEqualTo(pixels(".plot .axis", "width"));
    assertThat(pixels(".plot .line", "width")).isGreaterThan(150);
    assertThat(pixels("text.y", "height")).isGreaterThanOrEqualTo(12);
    assertThat(stroke(".plot .line")).isEqualTo("rgb(74, 168, 236)");
    browser.screenshot(Path.of("target/report-phone.png"));
    browser.emulate(1200, 800, false);
    assertThat(stroke(".plot .line")).isEqualTo("rgb(0, 114, 178)");
    assertThat(browser.errors()).isEmpty();
  }

  @Test
  void theScopeFollowsAStreamFromBeforeItsStartUntilAfterItsEnd() throws Exception {
    browser.emulate(1200, 800, false);
    try (LiveScope scope = new LiveScope(0)) {
      Pipe pipe = Pipe.open();
      FutureTask<String> reader =
          new FutureTask<>(() -> scope.read(Channels.newInputStream(pipe.source())));
      new Thread(reader).start();
      try (OutputStream device = Channels.newOutputStream(pipe.sink())) {
        browser.open(scope.url());
        awaitText("#state", "Waiting for data");

        device.write((HEADER + pendulum(0, 1600)).getBytes(UTF_8));
        awaitText("#progress", "1,600 rows");
        showsThePendulum();

        click("#pause");
        awaitText("#state", "Paused");
        device.write(pendulum(1600, 4000).getBytes(UTF_8));
        chooseWindow("1");
        browser.await("document.querySelector('text.x').textContent.startsWith('7.')");
        assertThat(browser.texts("#progress")).containsExactly("t = 8.00 s · 1,600 rows");
        click("#pause");
        awaitText("#progress", "4,000 rows");
        awaitText(".ticks", "19.4");
      }
      assertThat(reader.get()).contains("rows: 4000");
      awaitText("#state", "Stream ended");
      assertThat(browser.errors()).isEmpty();
    }
    awaitText("#state", "Connection lost");
    assertThat(browser.texts("figcaption")).hasSize(3);
  }

  @Test
  void aLateBrowserOnAPhoneSeesTheHistoryWithNamesAsText() throws IOException {
    String stream = HEADER.replace("speed", MARKUP) + pendulum(0, 1600).replace("rail:pot", "<b>");
    try (LiveScope scope = new LiveScope(0)) {
      scope.read(new ByteArrayInputStream(stream.getBytes(UTF_8)));
      browser.emulate(360, 900, true);
      browser.open(scope.url());
      awaitText("#state", "Stream ended");
      assertThat(browser.texts("figcaption")).containsExactly("angle", MARKUP, "heater");
      assertThat(browser.texts("#faults .chip")).contains("<b> × 1");
      assertThat(browser.evaluate(FITS_THE_SCREEN)).isEqualTo("true");
      assertThat(browser.errors()).isEmpty();
      browser.screenshot(Path.of("target/scope-phone.png"));
    }
  }

  private static void showsThePendulum() throws IOException {
    browser.screenshot(Path.of("target/scope.png"));
    assertThat(browser.texts("figcaption")).containsExactly("angle", "speed", "heater");
    assertThat(browser.texts("figure:first-child .legend li").get(1)).startsWith("pot");
    assertThat(browser.texts(".value")).startsWith("−0.96 ± 0.20");
    assertThat(browser.texts("#faults .chip")).containsExactly("missing × 30", "rail:pot × 1");
    // Eight seconds fill four fifths of the ten-second window.
    double filled = 0.8 * pixels(".axis", "width");
    for (String trace : new String[] {".data .band", ".data .c0 .line", ".data .muted .line"}) {
      assertThat(pixels(trace, "width")).as(trace).isBetween(filled - 3, filled + 3);
      assertThat(pixels(trace, "height")).as(trace).isGreaterThan(pixels(".plot", "height") / 3);
    }
    assertThat(pixels(".data .flags", "width")).isPositive();
  }

  /** Rows at 200 a second, with a dropout at 3 s and a sample at the rail at 6 s. */
  private static String pendulum(int from, int to) {
    SplittableRandom random = new SplittableRandom(from);
    StringBuilder rows = new StringBuilder();
    for (int i = from; i < to; i++) {
      double time = i / 200.0;
      double angle = Math.cos(2 * time);
      boolean missing = i >= 600 && i < 630;
      String pot = missing ? "" : Double.toString(angle + 0.15 * random.nextGaussian());
      String status = missing ? "missing" : i == 1200 ? "rail:pot" : "ok";
      rows.append(time + "," + (i / 300 % 2 * 40) + "," + pot + "," + angle + ",");
      rows.append(-2 * Math.sin(2 * time) + ",0.1,0.25," + status + "\n");
    }
    return rows.toString();
  }

  private static String find(String selector) {
    return "document.querySelector('" + selector + "')";
  }

  private static void awaitText(String selector, String text) {
    browser.await(find(selector) + ".textContent.includes('" + text + "')");
  }

  private static void click(String selector) {
    browser.evaluate(find(selector) + ".click()");
  }

  private static void chooseWindow(String seconds) {
    browser.evaluate(find("#window") + ".value = " + seconds);
    browser.evaluate(find("#window") + ".dispatchEvent(new Event('change'))");
  }

  private static double pixels(String selector, String side) {
    String size = browser.evaluate(find(selector) + ".getBoundingClientRect()." + side);
    return Math.rint(Double.parseDouble(size));
  }

  private static String stroke(String selector) {
    return browser.evaluate("getComputedStyle(" + find(selector) + ").stroke");
  }
}
