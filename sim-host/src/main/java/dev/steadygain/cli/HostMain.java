package dev.steadygain.cli;

import dev.steadygain.cli.command.CompletionCommand;
import dev.steadygain.cli.command.HelpCommand;
import dev.steadygain.cli.command.Launcher;
import dev.steadygain.cli.device.DeviceMain;
import dev.steadygain.fit.FitCommand;
import dev.steadygain.hal.driver.Converters;
import dev.steadygain.hil.HilCommand;
import dev.steadygain.replay.ReplayCommand;
import dev.steadygain.simulate.SimulateCommand;
import dev.steadygain.watch.WatchCommand;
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
    subcommands = {
      DemoCommand.class,
      InitCommand.class,
      DesignCommand.class,
      SimulateCommand.class,
      RunModelCommand.class,
      ReplayCommand.class,
      FitCommand.class,
      HilCommand.class,
      WatchCommand.class,
      CompletionCommand.class,
      HelpCommand.class,
    },
    footerHeading = "%nExamples:%n",
    footer = {
      "  steadygain demo",
      "  steadygain init load-cell -o scale.toml",
      "  steadygain fit recording.csv -o scale.toml",
      "  steadygain design scale.toml -o scale.gains",
      "  steadygain help simulate"
    })
public final class HostMain {
  private HostMain() {}

  public static CommandLine commandLine() {
    CommandLine command = new CommandLine(new HostMain());
    for (CommandLine subcommand : command.getSubcommands().values()) {
      CommandSpec spec = subcommand.getCommandSpec();
      spec.versionProvider(new Launcher.Version()).usageMessage().sortOptions(false);
      if (spec.findOption("--help") == null) {
        spec.mixinStandardHelpOptions(true);
      }
    }
    return command.addSubcommand(DeviceMain.commandLine().setCommandName("device"));
  }

  public static void main(String[] arguments) {
    Converters.skipPi4jLogging();
    Launcher.executeAndExit(commandLine(), arguments);
  }
}
