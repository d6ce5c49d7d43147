package dev.steadygain.browser;

import com.google.gson.Gson;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.WebSocket;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;

/** A connection to one tab of Chromium, in its DevTools protocol. */
final class DevTools implements WebSocket.Listener {
  /** Script errors, failed loads and breaches of a page's policy. */
  final List<String> errors = new CopyOnWriteArrayList<>();

  private final Map<Integer, CompletableFuture<JsonObject>> replies = new ConcurrentHashMap<>();
  private final StringBuilder partial = new StringBuilder();
  private final WebSocket socket;
  private int lastId;

  DevTools(URI tab) {
    socket = HttpClient.newHttpClient().newWebSocketBuilder().buildAsync(tab, this).join();
  }

  /** Returns the whole reply, which holds either a result or an error. */
  JsonObject call(String method, Map<String, ?> parameters) {
    CompletableFuture<JsonObject> reply = new CompletableFuture<>();
    replies.put(++lastId, reply);
    String request =
        new Gson().toJson(Map.of("id", lastId, "method", method, "params", parameters));
    socket.sendText(request, true).join();
    return reply.orTimeout(Browser.PATIENCE.toSeconds(), TimeUnit.SECONDS).join();
  }

  @Override
  public CompletionStage<?> onText(WebSocket from, CharSequence text, boolean last) {
    partial.append(text);
    if (last) {
      receive(JsonParser.parseString(partial.toString()).getAsJsonObject());
      partial.setLength(0);
    }
    return WebSocket.Listener.super.onText(from, text, last);
  }

  private void receive(JsonObject message) {
    if (message.has("id")) {
      replies.remove(message.get("id").getAsInt()).complete(message);
    } else if (isError(message.get("method").getAsString(), message.getAsJsonObject("params"))) {
      errors.add(message.toString());
    }
  }

  private static boolean isError(String event, JsonObject details) {
    return event.equals("Runtime.exceptionThrown")
        || (event.equals("Log.entryAdded")
            && details.getAsJsonObject("entry").get("level").getAsString().equals("error"));
  }
}
