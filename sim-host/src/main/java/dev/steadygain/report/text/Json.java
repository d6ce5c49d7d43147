package dev.steadygain.report.text;

import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import com.google.gson.JsonNull;
import com.google.gson.JsonPrimitive;

/** Writes maps, lists and arrays as JSON, in which a number that is not finite is null. */
public final class Json {
  private static final Gson GSON =
      new GsonBuilder()
          .serializeNulls()
          .disableHtmlEscaping()
          .registerTypeAdapter(Double.class, doubles())
          .registerTypeAdapter(double.class, doubles())
          .create();

  private Json() {}

  private static com.google.gson.JsonSerializer<Double> doubles() {
    return (value, type, context) ->
        Double.isFinite(value) ? new JsonPrimitive(value) : JsonNull.INSTANCE;
  }

  public static String text(Object value) {
    return GSON.toJson(value);
  }
}
