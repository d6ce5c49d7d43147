package dev.steadygain.cli.command;

import dev.steadygain.error.InputException;
import dev.steadygain.hal.HardwareException;
import dev.steadygain.hal.SettingsException;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import picocli.CommandLine;

/** Runs a command line, and turns each failure into one message and an exit status. */
public final class Launcher {
  public static final int FAILED = 1;
  public static final int BAD_INPUT = 2;

  private Launcher() {}

  /** Gives the version of the jar that this class came in. */
  public static final class Version implements CommandLine.IVersionProvider {
    @Override
    public String[] getVersion() {
      return new String[] {
        "${ROOT-COMMAND-NAME} " + Launcher.class.getPackage().getImplementationVersion()
      };
    }
  }

  /** Keeps picocli from loading SQL, dates and Groovy. Call this before making a command line. */
  public static void skipUnusedConverters() {
    System.setProperty("picocli.converters.excludes", "java.(sql|time).*");
    System.setProperty("picocli.disable.closures", "true");
  }

  /** Runs the command as this process, and ends the process. */
  public static void executeAndExit(CommandLine command, String... arguments) {
    System.exit(execute(command.setOut(StandardOutput.ofProcess()), arguments));
  }

  public static int execute(CommandLine command, String... arguments) {
    if (isGarbled(arguments)) {
      command
          .getErr()
          .println(
              "error: An argument has letters that this locale cannot spell, so Java has lost"
                  + " them. Run the command with LC_ALL=C.UTF-8.");
      command.getErr().flush();
      return BAD_INPUT;
    }
    int status =
        command
            .setExpandAtFiles(false)
            .setOverwrittenOptionsAllowed(true)
            .setCaseInsensitiveEnumValuesAllowed(true)
            .setParameterExceptionHandler((e, unused) -> reportUsage(e))
            .setExecutionExceptionHandler((e, failed, unused) -> report(e, failed))
            .execute(arguments);
    command.getOut().flush();
    if (command.getOut() instanceof StandardOutput out) {
      IOException failure = out.failure();
      if (failure != null && !out.isPipe()) {
        command
            .getErr()
            .println(
                "error: Cannot write to standard output: "
                    + failure.getMessage()
                    + ". Send it to a file on a disk that has room.");
        command.getErr().flush();
        return Math.max(status, FAILED);
      }
    }
    return status;
  }

  private static boolean isGarbled(String[] arguments) {
    return !"UTF-8".equals(System.getProperty("sun.jnu.encoding"))
        && String.join("", arguments).indexOf('\ufffd') >= 0;
  }

  private static int reportUsage(CommandLine.ParameterException e) {
    PrintWriter err = e.getCommandLine().getErr();
    err.println(
        "error: "
            + (e.getCause() instanceof InputException cause ? cause.getMessage() : e.getMessage()));
    CommandLine.UnmatchedArgumentException.printSuggestions(e, err);
    err.println("See: " + e.getCommandLine().getCommandSpec().qualifiedName() + " --help");
    return BAD_INPUT;
  }

  private static int report(Exception e, CommandLine command) {
    boolean badInput = e instanceof InputException || e instanceof SettingsException;
    Throwable cause =
        e instanceof UncheckedIOException wrapped && wrapped.getCause() != null
            ? wrapped.getCause()
            : e;
    if (command.getOut() instanceof StandardOutput out && cause.equals(out.failure())) {
      return 0; // It is judged once the command has ended.
    }
    if (badInput || e instanceof HardwareException || cause instanceof IOException) {
      command.getErr().println("error: " + cause.getMessage());
    } else {
      command
          .getErr()
          .println(
              "error: Steadygain failed with "
                  + e
                  + ". This is a bug; to report it, run again with STEADYGAIN_DEBUG=1.");
    }
    if (System.getenv("STEADYGAIN_DEBUG") != null) {
      e.printStackTrace(command.getErr());
    }
    command.getErr().flush();
    return badInput ? BAD_INPUT : FAILED;
  }
}
