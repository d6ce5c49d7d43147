package dev.steadygain.browser;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.steadygain.cli.HostMain;
import dev.steadygain.design.Designer;
import dev.steadygain.model.ModelFile;
import dev.steadygain.report.Chart;
import dev.steadygain.report.HtmlTable;
import dev.steadygain.report.Page;
import dev.steadygain.report.Series;
import dev.steadygain.watch.LiveScope;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.Pipe;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.SplittableRandom;
import java.util.concurrent.FutureTask;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Leaves a screenshot of each page in target, for people to look at. */
class PagesTest {
  private static final String MARKUP = "<img src=x>&amp;";
  private static final String HEADER = "time,heater,pot,angle,speed,angle_sd,speed_sd,status\n";
  private static final String FITS_THE_SCREEN =
      "document.documentElement.scrollWidth <= innerWidth";

  private static final String PLOT = "document.querySelector('figure').plot";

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
        browser.await("Math.abs(" + PLOT + ".scales.x.min - 7) < 0.01");
        assertThat(browser.texts("#progress")).containsExactly("t = 8.00 s · 1,600 rows");
        click("#pause");
        awaitText("#progress", "4,000 rows");
        browser.await(PLOT + ".axes[0]._values.includes('19.4')");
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

  @Test
  void theCursorReadsValuesAndADragZoomsEveryPanel() throws IOException {
    try (LiveScope scope = new LiveScope(0)) {
      scope.read(new ByteArrayInputStream((HEADER + pendulum(0, 1600)).getBytes(UTF_8)));
      browser.emulate(1200, 800, false);
      browser.open(scope.url());
      awaitText("#state", "Stream ended");
      browser.await(PLOT + ".width > 1000");
      mouseAt("mouseMoved", 7.2);
      // −2 sin 14.4 = −1.93
      awaitText("figure:nth-child(2) .u-series:last-child", "−1.9");

      mouseAt("mousePressed", 7.2);
      mouseAt("mouseMoved", 7.6);
      mouseAt("mouseReleased", 7.6);
      String last = find("figure:last-child") + ".plot";
      browser.await("Math.abs(" + last + ".scales.x.min - 7.2) < 0.02");
      browser.await("Math.abs(" + last + ".scales.x.max - 7.6) < 0.02");
      assertThat(Double.parseDouble(browser.evaluate(last + ".data[0][0]")))
          .as("the start of the finer window")
          .isGreaterThan(6.9);
      browser.screenshot(Path.of("target/scope-zoomed.png"));
      click("#unzoom");
      browser.await(last + ".scales.x.min === 0");

      click("figure:last-child button");
      browser.await(find("figure:last-child") + ".offsetTop < " + find("figure") + ".offsetTop");
      assertThat(browser.evaluate("location.hash")).isEqualTo("#heater");
      assertThat(browser.errors()).isEmpty();
    }
  }

  @Test
  void aSlowSensorShowsAsDotsAndAnUndeterminedStateAsWords() throws IOException {
    StringBuilder rows = new StringBuilder("time,gps,x,v,x_sd,v_sd,wall_clock,status\n");
    for (int i = 0; i < 95; i++) {
      String fix = i % 10 == 0 ? "" + (i / 10.0 + 0.4 - i % 20 * 0.08) : "";
      rows.append(i / 10.0 + "," + fix + "," + i / 10.0 + ",,0.1,,2024-01-01T00:00:00Z,");
      rows.append(i < 3 ? "waiting\n" : "ok\n");
    }
    try (LiveScope scope = new LiveScope(0)) {
      assertThat(scope.read(new ByteArrayInputStream(rows.toString().getBytes(UTF_8))))
          .contains("(rows: 95)");
      browser.emulate(1200, 800, false);
      browser.open(scope.url());
      awaitText("#state", "Stream ended");
      browser.await(PLOT + ".width > 1000");
      assertThat(browser.texts(".value")).containsExactly("9.40 ± 0.20", "not yet determined");
      assertThat(browser.texts("#faults")).containsExactly("No faultswaiting × 3");
      assertThat(browser.texts("figure:first-child .u-series").get(1)).isEqualTo("gps8.60");
      assertThat(extent("154, 164, 175, 255", "x")).isGreaterThan(pixels(".u-over", "width") / 2);
      browser.screenshot(Path.of("target/scope-sparse.png"));
      assertThat(browser.errors()).isEmpty();
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          plate | [9, 7] | [2, 1] | [0.5, 0.3] | [1.6, 0.8] | 2
          rod   | 9      | 2      | 0.5        | 1.6        | 1
          """)
  void aFieldIsDrawnWithItsProbesAndReadUnderThePointer(
      String name,
      String grid,
      String size,
      String near,
      String far,
      int maps,
      @TempDir Path folder)
      throws IOException {
    String text =
        """
        rate = 1
        sensor.near = {reads = "T", at = %s, noise_sd = 0.1}
        sensor.far = {reads = "T", at = %s, noise_sd = 0.1}
        [field.T]
        grid = %s
        size = %s
        diffusion = 0.02
        drift = "(20 + 2*x - T)/10"
        noise = 0.2
        correlation_length = 0.5
        initial = 20
        """
            .formatted(near, far, grid, size);
    Path model = Files.writeString(folder.resolve("model.toml"), text);
    Path log = folder.resolve("log.csv");
    Path rows = folder.resolve("rows.csv");
    Files.write(
        log,
        IntStream.rangeClosed(0, 60)
            .mapToObj(i -> i == 0 ? "time,near,far" : i + ",22,22.1")
            .toList());
    assertThat(HostMain.commandLine().execute("replay", "" + model, "" + log, "-o", "" + rows))
        .isZero();
    try (LiveScope scope =
            new LiveScope(0, Designer.design(ModelFile.read(model).model()).gains());
        InputStream stream = Files.newInputStream(rows)) {
      scope.read(stream);
      browser.emulate(1200, 900, false);
      browser.open(scope.url());
      awaitText("#state", "Stream ended");
      browser.await("document.querySelectorAll('#fields .map').length == " + maps);
      assertThat(browser.texts("#fields figure:first-child text.probe"))
          .containsExactly("near", "far");
      // Each probe has a panel of its own, and lies under none of the three summaries.
      assertThat(browser.texts("#panels figcaption")).hasSize(5);
      browser.mouse(
          "mouseMoved",
          pixels(".map", "left") + pixels(".map", "width") / 4,
          pixels(".map", "bottom") - 0.3 * pixels(".map", "height"));
      // At a probe the error is nearly its noise_sd.
      browser.await(
          "/^2(1\\.9|2\\.0)\\d* ± 0\\.1[89] /.test(" + find("#fields .soft") + ".textContent)");
      browser.screenshot(Path.of("target/scope-" + name + ".png"));
      assertThat(browser.errors()).isEmpty();
    }
  }

  private static void mouseAt(String event, double time) {
    String box = PLOT + ".over.getBoundingClientRect()";
    browser.mouse(
        event,
        Double.parseDouble(
            browser.evaluate(box + ".left + " + PLOT + ".valToPos(" + time + ", 'x')")),
        Double.parseDouble(browser.evaluate(box + ".top + 30")));
  }

  private static void showsThePendulum() throws IOException {
    browser.screenshot(Path.of("target/scope.png"));
    assertThat(browser.texts("figcaption")).containsExactly("angle", "speed", "heater");
    assertThat(browser.texts("figure:first-child .u-series").get(1)).startsWith("pot");
    assertThat(browser.texts(".value")).startsWith("−0.96 ± 0.20");
    assertThat(browser.texts("#faults .chip")).containsExactly("missing × 30", "rail:pot × 1");
    // Eight seconds fill four fifths of the ten-second window.
    double filled = 0.8 * pixels(".u-over", "width");
    // The estimate, the raw signal and the band, by their colours.
    for (String trace :
        new String[] {"0, 114, 178, 255", "154, 164, 175, 255", "0, 114, 178, 61"}) {
      assertThat(extent(trace, "x")).as(trace).isBetween(filled - 8, filled + 3);
      assertThat(extent(trace, "y")).as(trace).isGreaterThan(pixels(".u-over", "height") / 3);
    }
    assertThat(extent("194, 54, 27, 255", "x")).as("the faults").isPositive();
  }

  /** Returns how far the pixels of about one colour reach across or down the first plot. */
  private static double extent(String rgba, String axis) {
    String script =
        """
        ((rgba, axis) => {
          const { data, width } = %s.ctx.getImageData(0, 0, 2000, 1000);
          let [low, high] = [Infinity, -Infinity];
          for (let i = 0; i < data.length / 4; i++) {
            if (rgba.every((part, k) => Math.abs(data[4 * i + k] - part) < (k < 3 ? 6 : 0.3 * part))) {
              const at = axis === 'x' ? i %% width : Math.floor(i / width);
              [low, high] = [Math.min(low, at), Math.max(high, at)];
            }
          }
          return high - low;
        })([%s], '%s')
        """;
    return Double.parseDouble(browser.evaluate(script.formatted(PLOT, rgba, axis)));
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
