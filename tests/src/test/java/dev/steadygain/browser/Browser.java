package dev.steadygain.browser;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import dev.steadygain.emulator.Prerequisite;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;

/** A tab in headless Chromium. Without Chromium a test is skipped, or in CI fails. */
public final class Browser implements AutoCloseable {
  /** Only a failing test waits this long. */
  static final Duration PATIENCE = Duration.ofMinutes(2);

  private static final List<String> FLAGS =
      List.of(
          "--headless",
          "--disable-gpu",
          "--disable-quic",
          "--no-first-run",
          "--disable-background-networking",
          "--disable-component-update",
          "--disable-sync",
          "--remote-debugging-port=0");

  private final Process process;
  private final DevTools tab;

  /** Starts Chromium with its profile in an empty folder. */
  public Browser(Path profile) throws IOException {
    List<String> command = new ArrayList<>(List.of(executable().toString()));
    command.addAll(FLAGS);
    if (System.getProperty("user.name").equals("root")) {
      command.add("--no-sandbox");
    }
    command.addAll(List.of("--user-data-dir=" + profile, "about:blank"));
    ProcessBuilder builder = new ProcessBuilder(command);
    builder.environment().put("TMPDIR", profile.toString());
    process =
        builder
            .redirectErrorStream(true)
            .redirectOutput(profile.resolve("chromium.log").toFile())
            .start();
    try {
      tab = new DevTools(findTab(profile));
      tab.call("Runtime.enable", Map.of());
      tab.call("Log.enable", Map.of());
      emulate(1200, 800, false);
    } catch (IOException | RuntimeException | AssertionError e) {
      close();
      throw e;
    }
  }

  /** Opens a page or a file, and returns its DOM once it has loaded. */
  public String open(URI page) {
    // The last page may go on failing until it is gone.
    navigate(URI.create("about:blank"));
    tab.errors.clear();
    navigate(page);
    return dom();
  }

  /** Returns the DOM as it is now. */
  public String dom() {
    return evaluate("document.documentElement.outerHTML");
  }

  /** Returns the text of each element that matches a CSS selector. */
  public List<String> texts(String selector) {
    String all = "[...document.querySelectorAll(`" + selector + "`)].map(e => e.textContent)";
    return JsonParser.parseString(evaluate("JSON.stringify(" + all + ")"))
        .getAsJsonArray()
        .asList()
        .stream()
        .map(JsonElement::getAsString)
        .toList();
  }

  /** Returns the value of a JavaScript expression as text, or else the error. */
  public String evaluate(String expression) {
    JsonObject reply =
        tab.call("Runtime.evaluate", Map.of("expression", "`${" + expression + "}`"));
    return Optional.ofNullable(reply.getAsJsonObject("result"))
        .map(result -> result.getAsJsonObject("result").get("value"))
        .map(JsonElement::getAsString)
        .orElse(reply.toString());
  }

  /** Waits until a JavaScript expression is true. */
  public void await(String condition) {
    waitUntil(condition, () -> evaluate(condition).equals("true"));
  }

  /** Sets the size of the screen and its colour scheme. */
  public void emulate(int width, int height, boolean dark) {
    tab.call(
        "Emulation.setDeviceMetricsOverride",
        Map.of("width", width, "height", height, "deviceScaleFactor", 1, "mobile", false));
    Map<String, String> scheme =
        Map.of("name", "prefers-color-scheme", "value", dark ? "dark" : "light");
    tab.call("Emulation.setEmulatedMedia", Map.of("features", List.of(scheme)));
  }

  /** Sends mouseMoved, mousePressed or mouseReleased, of the left button, at a point. */
  public void mouse(String event, double x, double y) {
    tab.call(
        "Input.dispatchMouseEvent",
        Map.of("type", event, "x", x, "y", y, "button", "left", "clickCount", 1));
  }

  /** Saves what is on the screen as a PNG file. */
  public void screenshot(Path file) throws IOException {
    JsonObject result = tab.call("Page.captureScreenshot", Map.of()).getAsJsonObject("result");
    Files.write(file, Base64.getDecoder().decode(result.get("data").getAsString()));
  }

  /** Returns the script errors, failed loads and policy breaches since the page was opened. */
  public List<String> errors() {
    return List.copyOf(tab.errors);
  }

  @Override
  public void close() {
    List<ProcessHandle> children = process.descendants().toList();
    // Asked politely, Chromium finishes writing before its folder is deleted.
    process.destroy();
    process.onExit().completeOnTimeout(process, PATIENCE.toSeconds(), TimeUnit.SECONDS).join();
    process.destroyForcibly();
    children.forEach(ProcessHandle::destroyForcibly);
  }

  private void navigate(URI page) {
    evaluate("window.stale = true");
    tab.call("Page.navigate", Map.of("url", page.toString()));
    await("!window.stale && document.readyState === 'complete'");
  }

  private static Path executable() {
    Optional<Path> found =
        Stream.of(System.getenv("PATH").split(File.pathSeparator, -1))
            .flatMap(
                folder ->
                    Stream.of("chromium", "chromium-browser", "google-chrome")
                        .map(name -> Path.of(folder, name)))
            .filter(Files::isExecutable)
            .findFirst();
    Prerequisite.require(found.isPresent(), "no Chromium on the PATH");
    return found.orElseThrow();
  }

  private URI findTab(Path profile) throws IOException {
    Path portFile = profile.resolve("DevToolsActivePort");
    waitUntil("Chromium listens", () -> portFile.toFile().length() > 0);
    URI list = URI.create("http://127.0.0.1:" + Files.readAllLines(portFile).get(0) + "/json/list");
    waitUntil("Chromium has a tab", () -> firstTab(list).isPresent());
    return firstTab(list).orElseThrow();
  }

  private static Optional<URI> firstTab(URI list) {
    try (InputStream in = list.toURL().openStream()) {
      return JsonParser.parseString(new String(in.readAllBytes(), StandardCharsets.UTF_8))
          .getAsJsonArray()
          .asList()
          .stream()
          .map(JsonElement::getAsJsonObject)
          .filter(target -> target.get("type").getAsString().equals("page"))
          .map(target -> URI.create(target.get("webSocketDebuggerUrl").getAsString()))
          .findFirst();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void waitUntil(String what, BooleanSupplier condition) {
    long start = System.nanoTime();
    while (!condition.getAsBoolean()) {
      assertThat(process.isAlive()).as("Chromium runs until %s", what).isTrue();
      assertThat(Duration.ofNanos(System.nanoTime() - start)).as(what).isLessThan(PATIENCE);
      LockSupport.parkNanos(Duration.ofMillis(20).toNanos());
    }
  }
}
