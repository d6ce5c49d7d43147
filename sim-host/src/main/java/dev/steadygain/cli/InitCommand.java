package dev.steadygain.cli;

import com.pi4j.io.i2c.I2C;
import dev.steadygain.acquisition.Wiring;
import dev.steadygain.cli.command.StandardOutput;
import dev.steadygain.cli.options.OutputTargets;
import dev.steadygain.cli.options.ShellWord;
import dev.steadygain.error.InputException;
import dev.steadygain.expression.NumberText;
import dev.steadygain.hal.AdcChip;
import dev.steadygain.hal.AdcSettings;
import dev.steadygain.model.Model;
import dev.steadygain.model.ModelFile;
import java.math.RoundingMode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code steadygain init}. */
@Command(
    name = "init",
    description = "Write a commented model file to start from.",
    footerHeading = "%nExamples:%n",
    footer = {
      "  steadygain init -o level.toml",
      "  steadygain init thermistor --chip ads1115 -o oven.toml"
    })
final class InitCommand implements Runnable {
  private static final Pattern ADC_TABLE = Pattern.compile("(?m)^\\[adc]\\n(.+\\n)*");
  private static final Pattern RATE = Pattern.compile("(?m)^rate = \\d+ *");

  @Spec private CommandSpec spec;

  @Parameters(
      arity = "0..1",
      paramLabel = "EXAMPLE",
      defaultValue = "level",
      completionCandidates = Examples.class,
      description = "One of ${COMPLETION-CANDIDATES} (default: level).")
  private String example;

  @Option(
      names = "--chip",
      paramLabel = "CHIP",
      completionCandidates = Chips.class,
      description = "The ADC: ${COMPLETION-CANDIDATES} (default: mcp3008).")
  private @Nullable String chip;

  @Option(
      names = {"-o", "--output"},
      paramLabel = "MODEL",
      description = "Write to this new file (default: standard output).")
  private Path output = StandardOutput.NAME;

  static final class Chips implements Iterable<String> {
    @Override
    public Iterator<String> iterator() {
      return Arrays.stream(AdcChip.values()).map(AdcChip::id).iterator();
    }
  }

  @Override
  public void run() {
    boolean toFile = !StandardOutput.isNamedBy(output);
    if (toFile && Files.isRegularFile(output)) {
      throw new InputException(output + " exists already. Name a new file, or remove that one.");
    }
    String text = Examples.text(example);
    if (chip != null || ADC_TABLE.matcher(text).find()) {
      text = wired(text, AdcSettings.of(chip == null ? "mcp3008" : chip));
    }
    new OutputTargets(spec.commandLine()).write(output, text);
    if (toFile) {
      spec.commandLine()
          .getErr()
          .println(
              "Wrote " + output + ". Edit it, then: steadygain design " + ShellWord.of(output));
    }
  }

  /** Puts the chip's table in, and lowers a rate that the chip cannot deliver. */
  private static String wired(String text, AdcSettings adc) {
    Matcher existing = ADC_TABLE.matcher(text);
    String vref = text.contains("vref = \"supply\"") ? "\"supply\"" : "3.3";
    String wired =
        existing.find()
            ? existing.replaceFirst(Matcher.quoteReplacement(table(adc, vref)))
            : text + "\n" + table(adc, vref);
    Model model = ModelFile.parse("the example", wired).model();
    double highest = Wiring.of(model).highestRate();
    if (model.rate() <= highest) {
      return wired;
    }
    String rate = NumberText.rounded(0.9 * highest, 1, RoundingMode.FLOOR);
    return RATE.matcher(wired)
        .replaceFirst(
            line ->
                String.format("%-" + line.group().length() + "s", "rate = " + rate).stripLeading());
  }

  private static String table(AdcSettings adc, String vref) {
    List<String> lines = new ArrayList<>(List.of("[adc]", "chip = \"" + adc.chip().id() + "\""));
    lines.addAll(
        switch (adc.chip().wire()) {
          case SPI ->
              List.of(
                  commented("vref = " + vref, "the volts on the chip's VREF pin"),
                  commented("bus = 0", "with chip_select, this is /dev/spidev0.0"),
                  "chip_select = 0");
          case I2C ->
              List.of(
                  commented("full_scale = 4.096", "the volts that give the highest code"),
                  commented("bus = 1", "this is /dev/i2c-1"),
                  commented("address = 0x48", "with the ADDR pin on ground"));
          default ->
              List.of(commented("device = \"iio:device0\"", "as listed in /sys/bus/iio/devices"));
        });
    return String.join("\n", lines) + "\n";
  }

  private static String commented(String setting, String comment) {
    return String.format("%-32s # %s", setting, comment);
  }
}
