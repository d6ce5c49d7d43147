package dev.steadygain.cli.device;

import dev.steadygain.cli.command.CompletionCommand;
import dev.steadygain.cli.command.HelpCommand;
import dev.steadygain.cli.command.Launcher;
import dev.steadygain.hal.driver.Converters;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/** The {@code steadygain-device} command. */
@Command(
    name = "steadygain-device",
    mixinStandardHelpOptions = true,
    versionProvider = Launcher.Version.class,
    description = "Run a filter that steadygain designed, on this board.",
    synopsisSubcommandLabel = "COMMAND",
    subcommands = {
      RunCommand.class,
      ProbeCommand.class,
      BenchCommand.class,
      LinkCommand.class,
      CompletionCommand.class,
      HelpCommand.class
    },
    footerHeading = "%nExamples:%n",
    footer = {
      "  steadygain-device probe --chip mcp3008",
      "  steadygain-device run scale.gains -o scale.csv",
      "  steadygain-device bench scale.gains",
      "  steadygain-device help run"
    })
public final class DeviceMain {
  private DeviceMain() {}

  public static CommandLine commandLine() {
    return new CommandLine(new DeviceMain());
  }

  public static void main(String[] arguments) {
    Converters.skipPi4jLogging();
    Launcher.executeAndExit(commandLine(), arguments);
  }
}
