package dev.steadygain.output.mqtt;

import dev.steadygain.gains.BlockGains;
import dev.steadygain.gains.Gains;
import dev.steadygain.model.Channel;
import dev.steadygain.model.Model;
import dev.steadygain.model.Quantity;
import java.util.Collections;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;

/** The messages from which Home Assistant makes a device, with a sensor for each column. */
final class Discovery {
  private static final String DIAGNOSTIC = ",\"entity_category\":\"diagnostic\"";
  private static final String DISABLED = ",\"enabled_by_default\":false";
  private static final String ORIGIN = "\"origin\":{\"name\":\"Steadygain\"";
  private static final int MAX_DECIMALS = 12;

  /** A value expires when three rows in a row have not come, and a little longer. */
  private static final int EXPIRY_ROWS = 3;

  private static final int EXPIRY_SPARE_SECONDS = 10;

  static final String USUAL_PREFIX = "homeassistant";

  private final Gains gains;
  private final Topics topics;
  private final String prefix;
  private final long expirySeconds;
  private final Map<String, String> messages = new LinkedHashMap<>();

  Discovery(Gains gains, Topics topics, String prefix, double secondsBetweenRows) {
    this.gains = gains;
    this.topics = topics;
    this.prefix = prefix;
    expirySeconds = (long) Math.ceil(EXPIRY_ROWS * secondsBetweenRows) + EXPIRY_SPARE_SECONDS;
    Model model = gains.model();
    List<Quantity> quantities = model.quantities();
    for (int i = 0; i < quantities.size(); i++) {
      String name = quantities.get(i).name();
      String unit = quantities.get(i).unit();
      String deviceClass = DeviceClass.of(quantities.get(i).deviceClass(), unit);
      add(name, field(name), measurement(unit, deviceClass) + precision(i, 0));
      // With a class, an error of 0.1 °C would be shown as 32.2 °F.
      add(name + "_sd", field(name + "_sd"), measurement(unit, "") + precision(i, 1) + DIAGNOSTIC);
    }
    for (Channel channel : model.channels()) {
      String column = model.columnOf(channel);
      String deviceClass = DeviceClass.of("", channel.unit());
      add(column, field(column), measurement(channel.unit(), deviceClass) + DIAGNOSTIC + DISABLED);
    }
    // Home Assistant refuses a longer state.
    add("status", field("status") + "[:255]", DIAGNOSTIC);
  }

  /** Returns where Home Assistant may say {@code online} when it has started. */
  List<String> birthTopics() {
    return Stream.of(USUAL_PREFIX, prefix).distinct().map(start -> start + "/status").toList();
  }

  /** Returns the filter that matches the topics of all this device's descriptions. */
  String filter() {
    return topic("+");
  }

  private String topic(String id) {
    return prefix + "/sensor/" + topics.id() + "/" + id + "/config";
  }

  /** Tells whether a message that matches the filter is ours, and of a column that is gone. */
  boolean isOutdated(String topic, String payload) {
    return !messages.containsKey(topic) && payload.contains(ORIGIN);
  }

  /** Returns each message by its topic. */
  Map<String, String> messages() {
    return Collections.unmodifiableMap(messages);
  }

  private void add(String column, String expression, String details) {
    String id = Topics.idOf(column);
    String version =
        Objects.requireNonNullElse(Discovery.class.getPackage().getImplementationVersion(), "0");
    messages.put(
        topic(id),
        ("{\"name\":" + quoted(column))
            + (",\"unique_id\":" + quoted(topics.id() + "." + id))
            + (",\"state_topic\":" + quoted(topics.state()))
            + (",\"availability_topic\":" + quoted(topics.availability()))
            + (",\"value_template\":" + quoted("{{ " + expression + " }}"))
            + (",\"expire_after\":" + expirySeconds)
            + details
            + (",\"device\":{\"identifiers\":[" + quoted(topics.id()) + "]")
            + (",\"name\":" + quoted(topics.title()))
            + (",\"model\":" + quoted("Steadygain " + gains.filterName()))
            + (",\"sw_version\":" + quoted(version) + "}")
            + ("," + ORIGIN + ",\"sw_version\":" + quoted(version) + "}}"));
  }

  /** A model's names hold no quotes. With a dot, {@code values} would name a method. */
  private static String field(String column) {
    return "value_json['" + column + "']";
  }

  private static String measurement(String unit, String deviceClass) {
    return (",\"state_class\":" + quoted(DeviceClass.stateClass(deviceClass)))
        + (deviceClass.isEmpty() ? "" : ",\"device_class\":" + quoted(deviceClass))
        + (unit.isBlank() ? "" : ",\"unit_of_measurement\":" + quoted(unit));
  }

  /** Shows the digits that are published, where a bound tells those beforehand. */
  private String precision(int quantity, int more) {
    for (BlockGains block : gains.blocks()) {
      for (int i = 0; i < block.states().length; i++) {
        BlockGains.Bounds bounds = block.bounds();
        double variance = bounds.upper()[i] > 0 ? bounds.upper()[i] : bounds.lower()[i];
        if (block.states()[i] == quantity && variance > 0 && Double.isFinite(variance)) {
          int decimals = PublishedValues.decimals(Math.sqrt(variance)) + more;
          return ",\"suggested_display_precision\":"
              + Math.max(0, Math.min(decimals, MAX_DECIMALS));
        }
      }
    }
    return "";
  }

  private static String quoted(String text) {
    StringBuilder json = new StringBuilder("\"");
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (c < ' ' || c == '"' || c == '\\') {
        json.append("\\u").append(HexFormat.of().toHexDigits(c));
      } else {
        json.append(c);
      }
    }
    return json.append('"').toString();
  }
}
