package dev.steadygain.run;

import static org.assertj.core.api.Assertions.assertThat;

import dev.steadygain.emulator.Emulator;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** On a bench with no chip, any attempt to open the bus would be the error shown. */
class RefusalTest {
  @TempDir Path folder;

  /** Returns the one line that a refused run prints, having left an earlier recording alone. */
  private String refusal(int status, Emulator bench, int rate, UnaryOperator<String> damage)
      throws Exception {
    Path gains = Device.design(folder, Device.level(rate));
    Files.writeString(gains, damage.apply(Files.readString(gains)));
    Path earlier = Files.writeString(folder.resolve("run.csv"), "earlier");
    try (Device device = Device.start(folder, bench, "run model.gains -o run.csv")) {
      assertThat(device.exit()).isEqualTo(status);
      assertThat(device.output()).isEmpty();
      assertThat(device.errors()).startsWith("error: ").hasLineCount(1);
      assertThat(earlier).hasContent("earlier");
      return device.errors();
    }
  }

  @Test
  void damagedGainsAreRefusedBeforeTheBusIsOpened() throws Exception {
    assertThat(refusal(2, new Emulator(), 100, text -> text.replace("rate = 100", "rate = 101")))
        .contains("checksum does not match");
  }

  @Test
  void newerGainsAreRefusedBeforeTheBusIsOpened() throws Exception {
    assertThat(refusal(2, new Emulator(), 100, text -> text.replace("gains = 1", "gains = 99")))
        .contains("format version 99", "Upgrade");
  }

  @Test
  void tooHighARateIsRefusedBeforeTheBusIsOpened() throws Exception {
    assertThat(refusal(2, new Emulator(), 200_000, text -> text))
        .contains("at most 150000 samples a second");
  }

  @Test
  void withNoSpiDeviceTheUserIsToldHowToEnableIt() throws Exception {
    assertThat(refusal(1, new Emulator(), 100, text -> text))
        .contains("/dev/spidev0.0 does not exist", "raspi-config nonint do_spi 0");
  }

  @Test
  void withNoPermissionTheUserIsToldWhichGroupToJoin() throws Exception {
    assertThat(refusal(1, Device.levelBench().noPermission(), 100, text -> text))
        .contains("usermod -aG spi");
  }
}
