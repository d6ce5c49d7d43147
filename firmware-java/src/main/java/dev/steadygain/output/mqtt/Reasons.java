package dev.steadygain.output.mqtt;

/** A broker's reason codes, each as the rest of a sentence about it, with the cure. */
final class Reasons {
  static final int FIRST_FAILURE = 0x80;
  static final int UNSUPPORTED_VERSION = 0x84;
  static final int RETAIN_NOT_SUPPORTED = 0x9A;

  static final String SILENT = "does not answer";
  static final String GARBLED = "sent something that is not MQTT: check the port";

  private static final int NOT_AUTHORISED = 0x87;

  private Reasons() {}

  /** The codes below 6 are those of 3.1.1. */
  static String ofLogin(int reason) {
    return switch (reason) {
      case 4, 5, 0x86, NOT_AUTHORISED ->
          "refused the login: check the user, as in mqtt://USER@HOST, and the password";
      case 1, UNSUPPORTED_VERSION -> "speaks neither MQTT 5 nor 3.1.1: upgrade it";
      case 2, 0x85 -> "refused the client's id: try a short --mqtt-topic of letters and digits";
      default -> "refused the connection: " + cause(reason);
    };
  }

  static String ofEnd(int reason) {
    return "closed the connection: "
        + (reason < FIRST_FAILURE
            ? "it has stopped, or another run has the same --mqtt-topic"
            : cause(reason));
  }

  static String ofMessage(int reason, String topic) {
    return "refused the messages to " + topic + ": " + cause(reason);
  }

  private static String cause(int reason) {
    return switch (reason) {
      case NOT_AUTHORISED -> "its access list denies that. Allow it for this user";
      case 3, 0x88, 0x89 -> "it is busy or unavailable";
      case 0x8B -> "it is shutting down";
      case 0x8E -> "another run has the same --mqtt-topic. Give each its own";
      case 0x90 -> "it does not accept the topic's name. Give another --mqtt-topic";
      case 0x95 -> "a message is over its size limit. Raise that";
      case 0x96, 0x97, 0x9F -> "a quota is used up. Raise that, or --mqtt-every";
      case 0x9B -> "it does not allow QoS 1. Raise its max_qos";
      default -> "its log says why (reason code 0x" + Integer.toHexString(reason) + ")";
    };
  }
}
