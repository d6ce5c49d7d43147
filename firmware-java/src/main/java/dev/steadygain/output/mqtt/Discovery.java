package dev.steadygain.output.mqtt;

import dev.steadygain.gains.BlockGains;
import dev.steadygain.gains.Gains;
import dev.steadygain.model.Channel;
import dev.steadygain.model.Model;
import dev.steadygain.model.State;
import java.util.Collections;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;

/** The messages from which Home Assistant makes a device, with a sensor for each column. */
final class Discovery {
  private static final String DIAGNOSTIC = ",\"entity_category\":\"diagnostic\"";
  private static final String DISABLED = ",\"enabled_by_default\":false";
  private static final int USUAL_DECIMALS = 3;

  private final Gains gains;
  private final Topics topics;
  private final String prefix;
  private final Map<String, String> messages = new LinkedHashMap<>();

  Discovery(Gains gains, Topics topics, String prefix) {
    this.gains = gains;
    this.topics = topics;
    this.prefix = prefix;
    Model model = gains.model();
    for (BlockGains block : gains.blocks()) {
      for (int i = 0; i < block.states().length; i++) {
        State state = model.states().get(block.states()[i]);
        String details = measurement(state.unit()) + precision(block.bounds(), i);
        String sd = state.name() + "_sd";
        add(state.name(), field(state.name()) + unlessWaiting(block), details);
        add(sd, field(sd) + unlessWaiting(block), details + DIAGNOSTIC);
      }
    }
    for (Channel channel : model.channels()) {
      String column = model.columnOf(channel);
      add(column, field(column), measurement(channel.unit()) + DIAGNOSTIC + DISABLED);
    }
    // Home Assistant refuses a longer state.
    add("status", field("status") + "[:255]", DIAGNOSTIC);
  }

  /** Returns the topic on which Home Assistant says {@code online} when it has started. */
  String birthTopic() {
    return prefix + "/status";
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
        prefix + "/sensor/" + topics.id() + "/" + id + "/config",
        ("{\"name\":" + quoted(column))
            + (",\"unique_id\":" + quoted(topics.id() + "." + id))
            + (",\"state_topic\":" + quoted(topics.state()))
            + (",\"availability_topic\":" + quoted(topics.availability()))
            + (",\"value_template\":" + quoted("{{ " + expression + " }}"))
            + details
            + (",\"device\":{\"identifiers\":[" + quoted(topics.id()) + "]")
            + (",\"name\":" + quoted(topics.title()))
            + (",\"model\":" + quoted("Steadygain " + gains.filterName()))
            + (",\"sw_version\":" + quoted(version) + "}")
            + (",\"origin\":{\"name\":\"Steadygain\",\"sw_version\":" + quoted(version) + "}}"));
  }

  /** A model's names hold no quotes. With a dot, {@code values} would name a method. */
  private static String field(String column) {
    return "value_json['" + column + "']";
  }

  /** Until a block has had a sample its states hold stand-ins, which no automation should see. */
  private String unlessWaiting(BlockGains block) {
    if (block.sensors().length == 0) {
      return "";
    }
    Model model = gains.model();
    String sensor = model.sensors().get(block.sensors()[0]).name();
    String word = model.channels().size() == 1 ? "waiting" : "waiting:" + sensor;
    return " if '" + word + "' not in " + field("status") + ".split() else none";
  }

  private static String measurement(String unit) {
    return ",\"state_class\":\"measurement\""
        + (unit.isBlank() ? "" : ",\"unit_of_measurement\":" + quoted(unit));
  }

  /** Shows two digits of the error, and no more. */
  private static String precision(BlockGains.Bounds bounds, int state) {
    double variance = bounds.upper()[state] > 0 ? bounds.upper()[state] : bounds.lower()[state];
    double decimals =
        variance > 0 ? 1 - Math.floor(Math.log10(Math.sqrt(variance))) : USUAL_DECIMALS;
    return ",\"suggested_display_precision\":" + (int) Math.max(0, Math.min(decimals, 12));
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
