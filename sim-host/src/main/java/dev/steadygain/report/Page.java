package dev.steadygain.report;

import java.util.List;
import java.util.Locale;

/**
 * One self-contained HTML page, built from top to bottom. It needs no network and no script, and
 * every string given to it stays text. Tables and charts are drawn as they are when added.
 */
public final class Page {
  private static final String POLICY =
      "default-src 'none'; style-src 'unsafe-inline'; base-uri 'none'; form-action 'none'";

  private final String title;
  private final Markup body = new Markup();
  private final Palette palette = new Palette();

  /** Starts a page. The subtitle says what was run, and may be empty. */
  public Page(String title, String subtitle) {
    this.title = title;
    body.open("header").element("h1", title).element("p", subtitle).close("header");
    endBlock();
  }

  /** Starts a section. */
  public Page heading(String text) {
    body.element("h2", text);
    return endBlock();
  }

  /** Adds a paragraph. */
  public Page paragraph(String text) {
    body.element("p", text);
    return endBlock();
  }

  /** Adds a verdict or a caveat: a few words in bold, then the detail, which may be empty. */
  public Page notice(Tone tone, String headline, String detail) {
    body.open("div", "class", "notice " + tone.name().toLowerCase(Locale.ROOT));
    body.element("span", tone.sign(), "class", "sign");
    body.open("div").element("strong", headline).text(detail).close("div").close("div");
    return endBlock();
  }

  /** Adds text whose spaces and line breaks matter, such as a model file. */
  public Page preformatted(String text) {
    body.element("pre", text);
    return endBlock();
  }

  /** Adds a table. */
  public Page table(HtmlTable table) {
    table.render(body);
    return endBlock();
  }

  /** Adds a chart at full width. */
  public Page chart(Chart chart) {
    return charts(List.of(chart));
  }

  /** Adds charts side by side, in as many rows as the screen needs. */
  public Page charts(Chart... charts) {
    return charts(List.of(charts));
  }

  /** Adds charts side by side, in as many rows as the screen needs. */
  public Page charts(List<Chart> charts) {
    body.open("div", "class", "charts");
    charts.forEach(chart -> ChartFigure.render(chart, body, palette));
    body.close("div");
    return endBlock();
  }

  /** Adds heat maps side by side, in as many rows as the screen needs. */
  public Page heatMaps(HeatMap... maps) {
    body.open("div", "class", "charts");
    List.of(maps).forEach(map -> map.render(body));
    body.close("div");
    return endBlock();
  }

  /** Returns the whole document. */
  public String html() {
    return new Markup()
        .trusted("<!DOCTYPE html>\n")
        .open("html", "lang", "en")
        .open("head")
        .empty("meta", "charset", "utf-8")
        .empty("meta", "http-equiv", "Content-Security-Policy", "content", POLICY)
        .empty("meta", "name", "viewport", "content", "width=device-width, initial-scale=1")
        .element("title", title)
        .open("style")
        .trusted(Stylesheet.named("page.css"))
        .trusted(Stylesheet.named("chart.css"))
        .trusted("</style></head>\n<body><main>\n")
        .trusted(body.toString())
        .trusted("<footer>Made by Steadygain</footer></main></body></html>\n")
        .toString();
  }

  private Page endBlock() {
    body.trusted("\n");
    return this;
  }
}
