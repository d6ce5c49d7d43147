package dev.steadygain.hil;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import dev.steadygain.cli.HostMain;
import dev.steadygain.cli.command.Launcher;
import dev.steadygain.emulator.Emulator;
import dev.steadygain.emulator.Machine;
import dev.steadygain.run.Device;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code hil --mode analog} on the real clock, through the real drivers to the emulated bus. */
class EmulatedLoopTest {
  @TempDir Path folder;

  /**
   * Returns the names of the checks that failed. The machine may be busy, so ticks may be missed.
   */
  private List<String> failures(String adc, String dac, int wiredTo) throws IOException {
    Path model =
        Files.writeString(
            folder.resolve("model.toml"),
            """
            rate = 50
            state.level = {noise = 0.1, initial = 1.5, initial_sd = 0.1}
            sensor.probe = {reads = "level", noise_sd = 0.02, channel = 2}
            adc = {chip = "%s"}
            """
                .formatted(adc));
    String device =
        new Emulator()
                .adc(adc)
                .dac(dac)
                .wire(0, wiredTo)
                .command(
                    Machine.HOST, "-XX:TieredStopAtLevel=1", "-jar", Device.JAR.toString(), "link")
                .stream()
                .collect(Collectors.joining("' '", "'", "'"));
    StringWriter out = new StringWriter();

    int status =
        Launcher.execute(
            HostMain.commandLine()
                .setOut(new PrintWriter(out))
                .setErr(new PrintWriter(new StringWriter())),
            "hil",
            model.toString(),
            "--mode=analog",
            "--dac=" + dac,
            "--duration=1.5",
            "--max-missed=100",
            "--timeout=120",
            "--json",
            "--exec=" + device);

    JsonObject json = JsonParser.parseString(out.toString()).getAsJsonObject();
    assertThat(json.get("samples").getAsInt()).as(out.toString()).isEqualTo(75);
    assertThat(status).isEqualTo(json.get("passed").getAsBoolean() ? 0 : Launcher.FAILED);
    return json.getAsJsonArray("checks").asList().stream()
        .map(JsonElement::getAsJsonObject)
        .filter(check -> check.get("result").getAsString().equals("failed"))
        .map(check -> check.get("name").getAsString())
        .toList();
  }

  @Test
  void aLoopOverSpiPasses() throws IOException {
    assertThat(failures("mcp3208", "mcp4922", 2)).isEmpty();
  }

  @Test
  void aWireOnTheWrongPinFails() throws IOException {
    assertThat(failures("mcp3208", "mcp4922", 3)).containsExactly("loop of probe");
  }

  @Test
  void aLoopOverI2cPasses() throws IOException {
    assertThat(failures("ads1115", "mcp4725", 2)).isEmpty();
  }
}
