package dev.steadygain.cli.device;

import dev.steadygain.cli.command.Launcher;
import dev.steadygain.gains.Gains;
import dev.steadygain.gains.GainsFile;
import dev.steadygain.hal.clock.Clock;
import dev.steadygain.hil.protocol.HilDevice;
import dev.steadygain.hil.protocol.LinkServer;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "link",
    mixinStandardHelpOptions = true,
    versionProvider = Launcher.Version.class,
    sortOptions = false,
    description = {
      "Be the far end of steadygain hil, over standard input and output.",
      "The host starts this command, as a rule through ssh, and sends it the gains. It opens no"
          + " port."
    },
    footerHeading = "%nExamples, on the host:%n",
    footer = {
      "  steadygain hil scale.toml --exec \"ssh pi steadygain-device link\"",
      "  steadygain hil scale.toml --exec \"ssh pi steadygain-device link scale.gains\""
    })
final class LinkCommand implements Callable<Integer>, HilDevice {
  @Parameters(
      arity = "0..1",
      paramLabel = "GAINS",
      description = "Run this file in place of the host's gains, to test what is installed.")
  private @Nullable Path installed;

  @Option(
      names = "--timeout",
      paramLabel = "S",
      converter = Seconds.class,
      description = "Give up on a host that is silent for S seconds (default: 60).")
  private double timeout = 60;

  @Mixin private TimingOptions timing;

  @Override
  public Integer call() throws IOException, InterruptedException {
    // Whatever a library prints must stay out of the frames.
    System.setOut(System.err);
    LinkServer.serve(System.in, new FileOutputStream(FileDescriptor.out), this, timeout);
    return 0;
  }

  @Override
  public Clock clock(double rate) {
    return timing.clock(rate);
  }

  @Override
  public void tuneThisThread() {
    timing.tuneThisThread();
  }

  @Override
  public Gains gains(Gains sent) {
    return installed == null ? sent : GainsFile.read(installed);
  }
}
