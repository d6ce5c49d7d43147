package dev.steadygain.cli.command;

import java.io.PrintWriter;
import picocli.AutoComplete;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** The {@code completion} subcommand of either program. */
@Command(
    name = "completion",
    mixinStandardHelpOptions = true,
    versionProvider = Launcher.Version.class,
    description = "Print a script with which bash or zsh completes commands and options.",
    footerHeading = "%nExamples:%n",
    footer = "  source <(${ROOT-COMMAND-NAME} completion)")
public final class CompletionCommand implements Runnable {
  @Spec private CommandSpec spec;

  @Override
  public void run() {
    PrintWriter out = spec.commandLine().getOut();
    out.print(AutoComplete.bash(spec.root().name(), spec.root().commandLine()));
    out.flush();
  }
}
