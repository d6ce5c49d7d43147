package dev.steadygain.cli.device;

import dev.steadygain.cli.command.Launcher;
import dev.steadygain.gains.GainsFile;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
    name = "run",
    mixinStandardHelpOptions = true,
    versionProvider = Launcher.Version.class,
    sortOptions = false,
    abbreviateSynopsis = true,
    description = {
      "Sample, filter and write a row of CSV each tick.",
      "Runs until Ctrl-C, SIGTERM or the end of --duration, then prints a summary of timing and"
          + " faults to standard error."
    },
    footerHeading = "%nExamples:%n",
    footer = {
      "  steadygain-device run scale.gains --adc sim --duration 2",
      "  steadygain-device run scale.gains -o scale.csv --max-size 50M --every 10",
      "  steadygain-device run scale.gains -o scale.csv --priority 80 --cpu 3"
    })
final class RunCommand implements Callable<Integer> {
  @Parameters(paramLabel = "GAINS", description = "A gains file, from steadygain design.")
  private Path file;

  @Mixin private RunOptions options;

  @Override
  public Integer call() {
    return options.run(GainsFile.read(file), file);
  }
}
