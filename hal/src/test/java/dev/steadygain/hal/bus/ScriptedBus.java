package dev.steadygain.hal.bus;

import static org.assertj.core.api.Assertions.assertThat;

import com.pi4j.io.i2c.I2C;
import com.pi4j.io.spi.Spi;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.ArrayDeque;
import java.util.HexFormat;
import java.util.List;
import java.util.Queue;

/**
 * A Pi4J device that checks the bytes on the wire against a script. A step is {@code SENT} or
 * {@code SENT > REPLY} in hexadecimal, where the reply may also be "fails", "throws" or "short".
 */
public final class ScriptedBus {
  private static final HexFormat HEX = HexFormat.ofDelimiter(" ").withUpperCase();

  private final Queue<String> script = new ArrayDeque<>();

  public ScriptedBus expect(String... steps) {
    assertFinished();
    script.addAll(List.of(steps));
    return this;
  }

  public void assertFinished() {
    assertThat(script).as("transfers still expected").isEmpty();
  }

  public SpiPort spi() {
    return new SpiPort(link(Spi.class));
  }

  public I2cPort i2c() {
    return new I2cPort(link(I2C.class));
  }

  private <T> BusConnection<T> link(Class<T> type) {
    Object device =
        Proxy.newProxyInstance(
            type.getClassLoader(),
            new Class<?>[] {type},
            (self, method, arguments) -> call(method, arguments));
    return new BusConnection<>() {
      @Override
      public T device() {
        return type.cast(device);
      }

      @Override
      public boolean reopen() {
        return true;
      }

      @Override
      public void close() {}
    };
  }

  private int call(Method method, Object[] arguments) {
    return switch (method.getName()) {
      case "transfer" -> step((byte[]) arguments[0], (byte[]) arguments[2]);
      case "write" -> step((byte[]) arguments[0], ((byte[]) arguments[0]).clone());
      case "read" -> step(new byte[0], (byte[]) arguments[0]);
      case "readRegister" ->
          step(new byte[] {((Integer) arguments[0]).byteValue()}, (byte[]) arguments[1]);
      default -> throw new AssertionError("unexpected call of " + method);
    };
  }

  private int step(byte[] sent, byte[] reply) {
    assertThat(script).as("script before " + HEX.formatHex(sent)).isNotEmpty();
    String[] step = (script.remove() + ">").split(">", -1);
    assertThat(HEX.formatHex(sent)).isEqualTo(step[0].strip());
    return switch (step[1].strip()) {
      case "fails" -> -1;
      case "short" -> reply.length - 1;
      case "throws" -> throw new IllegalStateException("as Pi4J's linuxfs does");
      default -> {
        byte[] bytes = HEX.parseHex(step[1].strip());
        System.arraycopy(bytes, 0, reply, 0, bytes.length);
        yield reply.length;
      }
    };
  }
}
