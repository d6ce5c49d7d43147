package dev.steadygain.watch;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.sun.net.httpserver.Headers;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.steadygain.error.InputException;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.DoubleFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Serves the scope's files and frames to browsers on this machine. */
final class ScopeServer implements AutoCloseable {
  private record Asset(String resource, String type) {}

  static final int CONNECTIONS = 64;
  private static final byte[] LOOPBACK = {127, 0, 0, 1};
  private static final String POLICY =
      "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; img-src data:;"
          + " base-uri 'none'; form-action 'none'; frame-ancestors 'none'";
  // Any port will do, so that the page also works through a forwarded one.
  private static final Pattern LOCAL_HOST =
      Pattern.compile("(?i)(127\\.0\\.0\\.1|localhost|\\[::1])(:\\d{1,5})?");
  private static final Pattern WINDOW = Pattern.compile("window=(\\d{1,9}(\\.\\d{1,9})?)");
  private static final Map<String, Asset> ASSETS =
      Map.of(
          "/",
          new Asset("index.html", "text/html"),
          "/scope.js",
          new Asset("scope.js", "text/javascript"),
          "/panel.js",
          new Asset("panel.js", "text/javascript"),
          "/field.js",
          new Asset("field.js", "text/javascript"),
          "/uplot.js",
          new Asset("uplot/uPlot.iife.min.js", "text/javascript"),
          "/uplot.css",
          new Asset("uplot/uPlot.min.css", "text/css"),
          "/scope.css",
          new Asset("scope.css", "text/css"),
          "/page.css",
          new Asset("/dev/steadygain/report/page.css", "text/css"),
          "/chart.css",
          new Asset("/dev/steadygain/report/chart.css", "text/css"));

  static {
    // The JDK's server takes its limits only from properties, which it reads once.
    Map.of(
            "jdk.httpserver.maxConnections", Integer.toString(CONNECTIONS),
            "sun.net.httpserver.maxReqTime", "10",
            "sun.net.httpserver.maxRspTime", "30",
            "sun.net.httpserver.nodelay", "true")
        .forEach(System.getProperties()::putIfAbsent);
  }

  private final HttpServer server;
  private final ExecutorService workers = Executors.newFixedThreadPool(CONNECTIONS);
  private final DoubleFunction<String> frames;

  /** Starts serving. {@code frames} gives the JSON for a window's length, NaN if none is named. */
  ScopeServer(int port, DoubleFunction<String> frames) {
    if (port < 0 || port > 65_535) {
      throw new InputException("there is no port " + port + ": give --port from 1 to 65535");
    }
    this.frames = frames;
    try {
      server =
          HttpServer.create(new InetSocketAddress(InetAddress.getByAddress(LOOPBACK), port), 0);
    } catch (IOException e) {
      throw new InputException(
          "cannot listen on port "
              + port
              + " ("
              + e.getMessage()
              + "): give another --port, or leave it out to get a free one",
          e);
    }
    server.createContext("/", this::handle);
    server.setExecutor(workers);
    server.start();
  }

  URI url() {
    return URI.create("http://127.0.0.1:" + server.getAddress().getPort() + "/");
  }

  @Override
  public void close() {
    server.stop(0);
    workers.shutdownNow();
  }

  private void handle(HttpExchange exchange) throws IOException {
    try (exchange) {
      URI target = exchange.getRequestURI();
      Asset asset = ASSETS.get(target.getPath());
      if (!addressedLocally(exchange)) {
        refuse(exchange, 403, "Open the scope as " + url());
      } else if (!exchange.getRequestMethod().equals("GET")) {
        exchange.getResponseHeaders().set("Allow", "GET");
        exchange.sendResponseHeaders(405, -1);
      } else if (target.getPath().equals("/frame")) {
        send(exchange, 200, "application/json", frames.apply(window(target)).getBytes(UTF_8));
      } else if (asset == null) {
        refuse(exchange, 404, "The scope is at " + url());
      } else {
        try (InputStream in = ScopeServer.class.getResourceAsStream(asset.resource())) {
          send(exchange, 200, asset.type(), requireNonNull(in).readAllBytes());
        }
      }
    }
  }

  /** A web site that points its own name at the loopback address still sends that name. */
  private static boolean addressedLocally(HttpExchange exchange) {
    List<String> hosts = exchange.getRequestHeaders().get("Host");
    return hosts != null && hosts.size() == 1 && LOCAL_HOST.matcher(hosts.get(0)).matches();
  }

  private static double window(URI target) {
    Matcher query = WINDOW.matcher(String.valueOf(target.getQuery()));
    return query.matches() ? Double.parseDouble(query.group(1)) : Double.NaN;
  }

  private static void refuse(HttpExchange exchange, int code, String advice) throws IOException {
    send(exchange, code, "text/plain", (advice + "\n").getBytes(UTF_8));
  }

  private static void send(HttpExchange exchange, int code, String type, byte[] body)
      throws IOException {
    Headers headers = exchange.getResponseHeaders();
    headers.set("Content-Type", type + "; charset=utf-8");
    headers.set("Content-Security-Policy", POLICY);
    headers.set("Cross-Origin-Resource-Policy", "same-origin");
    headers.set("X-Content-Type-Options", "nosniff");
    headers.set("Cache-Control", "no-store");
    exchange.sendResponseHeaders(code, body.length);
    exchange.getResponseBody().write(body);
  }
}
