package dev.steadygain.cli;

import dev.steadygain.cli.command.CompletionCommand;
import dev.steadygain.cli.command.HelpCommand;
import dev.steadygain.cli.command.Launcher;
import dev.steadygain.cli.device.DeviceMain;
import dev.steadygain.fit.FitCommand;
import dev.steadygain.hal.bus.Buses;
import dev.steadygain.hil.HilCommand;
import dev.steadygain.replay.ReplayCommand;
import dev.steadygain.simulate.SimulateCommand;
import dev.steadygain.watch.WatchCommand;
import java.util.List;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;

/** The {@code steadygain} command. */
@Command(
    name = "steadygain",
    mixinStandardHelpOptions = true,
    versionProvider = Launcher.Version.class,
    description = "Design, prove, simulate and test state estimators for small boards.",
    synopsisSubcommandLabel = "COMMAND",
    footerHeading = "%nExamples:%n",
    footer = {
      "  steadygain demo",
      "  steadygain init load-cell -o scale.toml",
      "  steadygain fit recording.csv -o scale.toml",
      "  steadygain design scale.toml -o scale.gains",
      "  steadygain help simulate"
    })
public final class HostMain {
  private static final String DEVICE = "device";
  private static final List<String> COMMANDS =
      List.of(
          "demo",
          "init",
          "design",
          "simulate",
          "run",
          "replay",
          "fit",
          "hil",
          "watch",
          "completion",
          "help",
          DEVICE);

  /** These speak of all the others. */
  private static final List<String> OVERVIEWS = List.of("completion", "help");

  private HostMain() {}

  public static CommandLine commandLine() {
    return commandLine(COMMANDS);
  }

  private static CommandLine commandLine(List<String> names) {
    CommandLine root = new CommandLine(new HostMain());
    for (String name : names) {
      root.addSubcommand(
          name.equals(DEVICE) ? DeviceMain.commandLine().setCommandName(DEVICE) : subcommand(name));
    }
    return root;
  }

  private static CommandLine subcommand(String name) {
    CommandLine command =
        new CommandLine(
            switch (name) {
              case "demo" -> DemoCommand.class;
              case "init" -> InitCommand.class;
              case "design" -> DesignCommand.class;
              case "simulate" -> SimulateCommand.class;
              case "run" -> RunModelCommand.class;
              case "replay" -> ReplayCommand.class;
              case "fit" -> FitCommand.class;
              case "hil" -> HilCommand.class;
              case "watch" -> WatchCommand.class;
              case "completion" -> CompletionCommand.class;
              case "help" -> HelpCommand.class;
              default -> throw new IllegalArgumentException(name);
            });
    CommandSpec spec = command.getCommandSpec();
    spec.versionProvider(new Launcher.Version()).usageMessage().sortOptions(false);
    if (spec.findOption("--help") == null) {
      spec.mixinStandardHelpOptions(true);
    }
    return command;
  }

  /**
   * Reading a command's options takes longer than a small design, so only the named one is read.
   */
  private static List<String> needed(String[] arguments) {
    String first = arguments.length == 0 ? "" : arguments[0];
    return COMMANDS.contains(first) && !OVERVIEWS.contains(first) ? List.of(first) : COMMANDS;
  }

  public static void main(String[] arguments) {
    Buses.routePi4jLog();
    Launcher.skipUnusedConverters();
    Launcher.executeAndExit(commandLine(needed(arguments)), arguments);
  }
}
