package dev.steadygain.watch;

import dev.steadygain.cli.command.StandardOutput;
import dev.steadygain.document.TextFile;
import dev.steadygain.error.InputException;
import dev.steadygain.gains.Gains;
import dev.steadygain.gains.GainsFile;
import dev.steadygain.model.ModelFile;
import dev.steadygain.wiring.WiredDesigner;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** The {@code watch} command. */
@Command(
    name = "watch",
    mixinStandardHelpOptions = true,
    description = {
      "Show a stream of estimates live in the browser.",
      "Reads the CSV or JSON Lines of run or replay from standard input, and plots the raw signal,"
          + " the estimate with its band, and faults. The page is served to this machine only, and"
          + " stays open after the stream ends, until Ctrl-C."
    },
    footerHeading = "%nExamples:%n",
    footer = {
      "  steadygain run model.toml --adc sim | steadygain watch",
      "  ssh pi steadygain-device run model.gains | steadygain watch --port 8080",
      "  steadygain run plate.gains --adc sim | steadygain watch plate.gains"
    })
public final class WatchCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Option(
      names = "--port",
      paramLabel = "N",
      description = "The port to listen on, at 127.0.0.1 (default: any that is free).")
  private int port;

  @Parameters(
      arity = "0..1",
      paramLabel = "MODEL",
      description = "The model or gains file behind the stream, to draw its fields.")
  private @Nullable Path model;

  /** Creates the command. */
  public WatchCommand() {}

  @Override
  public Integer call() throws IOException {
    PrintWriter err = spec.commandLine().getErr();
    LiveScope.watch(System.in, port, model == null ? null : gains(model), err);
    return 0;
  }

  private static Gains gains(Path file) {
    if (StandardOutput.isNamedBy(file)) {
      throw new InputException("standard input holds the rows: give the model or gains as a file");
    }
    String text = TextFile.read(file, GainsFile.MAX_BYTES);
    return GainsFile.isGains(text)
        ? GainsFile.parse(file.toString(), text)
        : WiredDesigner.of(ModelFile.parse(file.toString(), text).model()).design().gains();
  }
}
