package dev.steadygain.cli;

import dev.steadygain.acquisition.Wiring;
import dev.steadygain.cli.command.StandardOutput;
import dev.steadygain.cli.options.OutputTargets;
import dev.steadygain.cli.options.ShellWord;
import dev.steadygain.error.InputException;
import dev.steadygain.expression.NumberText;
import dev.steadygain.hal.ChipFamily;
import dev.steadygain.hal.SettingsTable;
import dev.steadygain.hal.chip.Chips;
import dev.steadygain.hal.source.SourceSettings;
import dev.steadygain.model.Model;
import dev.steadygain.model.ModelFile;
import java.math.RoundingMode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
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
      completionCandidates = Adcs.class,
      description = "The ADC: ${COMPLETION-CANDIDATES} (default: mcp3008).")
  private @Nullable String chip;

  @Option(
      names = {"-o", "--output"},
      paramLabel = "MODEL",
      description = "Write to this new file (default: standard output).")
  private Path output = StandardOutput.NAME;

  static final class Adcs implements Iterable<String> {
    @Override
    public Iterator<String> iterator() {
      return adcs().iterator();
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
      text = wired(text, adc(text));
    }
    new OutputTargets(spec.commandLine()).write(output, text);
    if (toFile) {
      spec.commandLine()
          .getErr()
          .println(
              "Wrote " + output + ". Edit it, then: steadygain design " + ShellWord.of(output));
    }
  }

  private String adc(String text) {
    if (chip != null && text.contains("\n[source.")) {
      throw new InputException(
          "The example "
              + example
              + " names its own chips. Leave out --chip, and edit its [source] tables.");
    }
    String adc = chip == null ? "mcp3008" : chip.toLowerCase(Locale.ROOT);
    if (!adcs().contains(adc)) {
      throw SettingsTable.wrong(
          "chip",
          '"' + adc + '"',
          SettingsTable.list(adcs().stream().map(name -> '"' + name + '"').toList(), "or"));
    }
    return adc;
  }

  /** Puts the chip's table in, and lowers a rate that the chip cannot deliver. */
  private static String wired(String text, String adc) {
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

  /** Returns the chips that can stand in an [adc] table as it comes. */
  static List<String> adcs() {
    return Chips.SOURCES.stream()
        .filter(family -> !family.exampleKeys().isEmpty())
        .flatMap(family -> family.chips().stream())
        .toList();
  }

  private static String table(String chip, String vref) {
    List<String> lines = new ArrayList<>(List.of("[adc]", "chip = \"" + chip + "\""));
    for (ChipFamily<SourceSettings> family : Chips.SOURCES) {
      if (family.chips().contains(chip)) {
        for (ChipFamily.ExampleKey key : family.exampleKeys()) {
          String setting = key.setting().startsWith("vref") ? "vref = " + vref : key.setting();
          lines.add(key.comment().isEmpty() ? setting : commented(setting, key.comment()));
        }
      }
    }
    return String.join("\n", lines) + "\n";
  }

  private static String commented(String setting, String comment) {
    return String.format("%-32s # %s", setting, comment);
  }
}
