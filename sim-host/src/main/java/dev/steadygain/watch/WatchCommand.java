package dev.steadygain.watch;

import java.io.IOException;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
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
      "  ssh pi steadygain-device run model.gains | steadygain watch --port 8080"
    })
public final class WatchCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Option(
      names = "--port",
      paramLabel = "N",
      description = "The port to listen on, at 127.0.0.1 (default: any that is free).")
  private int port;

  /** Creates the command. */
  public WatchCommand() {}

  @Override
  public Integer call() throws IOException {
    LiveScope.watch(System.in, port, spec.commandLine().getErr());
    return 0;
  }
}
