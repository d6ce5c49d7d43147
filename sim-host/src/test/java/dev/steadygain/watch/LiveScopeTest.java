package dev.steadygain.watch;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.steadygain.error.InputException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.net.Socket;
import java.net.URI;
import java.util.concurrent.FutureTask;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import picocli.CommandLine;

class LiveScopeTest {
  private static final String HEADER = "time,x_raw,x,x_sd,status\n";

  private final LiveScope scope = new LiveScope(0);

  @AfterEach
  void stop() {
    scope.close();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        HEADER + "0,1.5,1,0.25,ok\n0.5,,2,,missing stale\n",
        "\uFEFFtime,\"x_raw\",x,x_sd,status\r\n\r\n0,1.5,1,0.25,ok\r\n0.5,NaN,2,,missing stale\r\n",
        """
        {"time":0,"x_raw":1.5,"x":1,"x_sd":0.25,"status":"ok"}
        {"status":"missing stale","time":0.5,"x_raw":null,"x":2,"x_sd":null}
        """
      })
  void readsEachFormOfAStreamAlike(String stream) throws IOException {
    assertThat(scope.read(bytes(stream))).isEqualTo("The stream has ended (rows: 2).");
    assertThat(request("GET /frame", "localhost"))
        .contains(
            "\"ended\":true",
            "\"times\":[0.0,0.5],\"faultTimes\":[0.5]",
            "\"faults\":{\"missing\":1,\"stale\":1}",
            "\"band\":{\"low\":[0.5,null],\"high\":[1.5,null]}",
            "\"name\":\"x_raw\",\"value\":null,\"tracks\":0,\"raw\":{\"low\":[1.5,null]");
  }

  @Test
  void countsDamagedLinesAndCarriesOn() throws IOException {
    String tooLong = "1,1,1,1," + "x".repeat(3 * StreamLines.LIMIT) + "\n";
    String stream =
        HEADER
            + "0,1,1,1,ok\nwarning\n1,a,1,1,ok\n,1,1,1,ok\n"
            + tooLong
            + HEADER
            + "2,1,1,1,ok\n3,1,1,1,o";
    assertThat(scope.read(bytes(stream))).contains("rows: 2, unreadable lines: 5");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "# nothing | ended before its first line",
        "year,flow | does not name the columns time and status",
        "{\"time\":[[1]]} | does not name the columns time and status",
        "time,x,status | it has no state",
        "time,x,x,x_sd,status | the same name"
      })
  void refusesAStreamThatIsNotOurs(String line, String reason) {
    assertThatThrownBy(() -> scope.read(bytes(line + "\n")))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(reason);
  }

  @Test
  void refusesTooManyColumnsAndAnEndlessFirstLine() {
    assertThatThrownBy(() -> scope.read(bytes("x,".repeat(Columns.LIMIT) + HEADER)))
        .hasMessageContaining("more than 256 columns");
    InputStream zeros = bytes("\0".repeat(10 * StreamLines.LIMIT));
    assertThatThrownBy(() -> scope.read(zeros)).hasMessageContaining("over 65536 bytes");
    assertThat(zeros).isNotEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "GET /, 127.0.0.1:1234, 200",
    "GET /scope.js, LOCALHOST:1234, 200",
    "GET /frame?window=abc, localhost, 200",
    "GET /frame, example.test, 403",
    "GET /, localhost.example.test, 403",
    "GET /, '', 403",
    "GET /LiveScope.class, localhost, 404",
    "POST /frame, localhost, 405"
  })
  void servesOnlyItsOwnFilesUnderALocalName(String request, String host, int code)
      throws IOException {
    assertThat(request(request, host)).startsWith("HTTP/1.1 " + code);
  }

  @Test
  void allowsOnlyItsOwnScripts() throws IOException {
    assertThat(request("GET /", "localhost")).contains("default-src 'none'; script-src 'self';");
  }

  @Test
  void aStalledBrowserHoldsUpNeitherTheStreamNorOtherBrowsers() throws IOException {
    String rows =
        IntStream.range(0, 50_000)
            .mapToObj(i -> i / 1000.0 + ",1,1,1,ok\n")
            .collect(Collectors.joining());
    scope.read(bytes(HEADER + rows));
    try (Socket stalled = connect()) {
      String manyFrames = "GET /frame HTTP/1.1\r\nHost: localhost\r\n\r\n".repeat(500);
      stalled.getOutputStream().write(manyFrames.getBytes(UTF_8));
      assertThat(scope.read(bytes(HEADER + rows))).contains("rows: 50000");
      assertThat(request("GET /frame", "localhost")).contains("\"rows\":50000");
    }
  }

  @Test
  void theCommandExplainsAPortThatCannotBeUsed() {
    WatchCommand command = new WatchCommand();
    new CommandLine(command).parseArgs("--port", Integer.toString(scope.url().getPort()));
    assertThatThrownBy(command::call)
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("port " + scope.url().getPort(), "another --port");
    new CommandLine(command).parseArgs("--port", "70000");
    assertThatThrownBy(command::call).hasMessageContaining("there is no port 70000");
  }

  @Test
  void watchingOutlastsTheStream() throws Exception {
    StringWriter messages = new StringWriter();
    InputStream stream = bytes(HEADER + "0,1,1,1,ok\n");
    FutureTask<Void> watching =
        new FutureTask<>(
            () -> {
              LiveScope.watch(stream, 0, null, new PrintWriter(messages));
              return null;
            });
    new Thread(watching).start();
    while (!watching.isDone() && !messages.toString().contains("rows: 1")) {
      Thread.sleep(5);
    }
    URI frame = URI.create(messages.toString().split(" ", -1)[1]).resolve("frame");
    try (InputStream reply = frame.toURL().openStream()) {
      assertThat(new String(reply.readAllBytes(), UTF_8)).contains("\"ended\":true");
    }
    assertThat(watching.cancel(true)).as("still watching").isTrue();
  }

  private static InputStream bytes(String text) {
    return new ByteArrayInputStream(text.getBytes(UTF_8));
  }

  private Socket connect() throws IOException {
    return new Socket(scope.url().getHost(), scope.url().getPort());
  }

  private String request(String line, String host) throws IOException {
    try (Socket socket = connect()) {
      String request = line + " HTTP/1.1\r\nHost: " + host + "\r\nConnection: close\r\n\r\n";
      socket.getOutputStream().write(request.getBytes(UTF_8));
      return new String(socket.getInputStream().readAllBytes(), UTF_8);
    }
  }
}
