package dev.steadygain.cli.device;

import dev.steadygain.cli.command.CompletionCommand;
import dev.steadygain.cli.command.HelpCommand;
import dev.steadygain.cli.command.Launcher;
import dev.steadygain.hal.bus.Buses;
import java.util.List;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/** The {@code steadygain-device} command. */
@Command(
    name = "steadygain-device",
    mixinStandardHelpOptions = true,
    versionProvider = Launcher.Version.class,
    description = "Run a filter that steadygain designed, on this board.",
    synopsisSubcommandLabel = "COMMAND",
    footerHeading = "%nExamples:%n",
    footer = {
      "  steadygain-device probe --chip mcp3008",
      "  steadygain-device run scale.gains -o scale.csv",
      "  steadygain-device bench scale.gains",
      "  steadygain-device help run"
    })
public final class DeviceMain {
  private static final List<String> COMMANDS =
      List.of("run", "probe", "bench", "link", "completion", "help");

  private DeviceMain() {}

  public static CommandLine commandLine() {
    return commandLine(COMMANDS);
  }

  private static CommandLine commandLine(List<String> names) {
    CommandLine device = new CommandLine(new DeviceMain());
    for (String name : names) {
      device.addSubcommand(
          switch (name) {
            case "run" -> new RunCommand();
            case "probe" -> new ProbeCommand();
            case "bench" -> new BenchCommand();
            case "link" -> new LinkCommand();
            case "completion" -> new CompletionCommand();
            default -> new HelpCommand();
          });
    }
    return device;
  }

  public static void main(String[] arguments) {
    Buses.routePi4jLog();
    Launcher.skipUnusedConverters();
    // Reading a command's annotations is much of the start-up, and only help needs them all.
    boolean runs = arguments.length > 0 && arguments[0].equals("run");
    Launcher.executeAndExit(commandLine(runs ? List.of("run") : COMMANDS), arguments);
  }
}
