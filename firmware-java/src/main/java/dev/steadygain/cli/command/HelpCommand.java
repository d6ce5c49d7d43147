package dev.steadygain.cli.command;

import dev.steadygain.document.Spelling;
import dev.steadygain.error.InputException;
import java.util.List;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** The {@code help} subcommand of either program. */
@Command(
    name = "help",
    mixinStandardHelpOptions = true,
    versionProvider = Launcher.Version.class,
    description = "Show a command's options, with examples.",
    footerHeading = "%nExamples:%n",
    footer = "  ${ROOT-COMMAND-NAME} help run")
public final class HelpCommand implements Runnable {
  @Spec private CommandSpec spec;

  @Parameters(paramLabel = "COMMAND", description = "The command (default: list them all).")
  private List<String> names = List.of();

  @Override
  public void run() {
    CommandLine command = spec.commandLine().getParent();
    for (String name : names) {
      CommandLine named = command.getSubcommands().get(name);
      if (named == null) {
        throw new InputException(
            command.getCommandSpec().qualifiedName()
                + " has no command "
                + Spelling.shown(name)
                + ". "
                + Spelling.advice(name, command.getSubcommands().keySet()));
      }
      command = named;
    }
    command.usage(spec.commandLine().getOut());
  }
}
