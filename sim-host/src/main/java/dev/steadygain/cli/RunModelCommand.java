package dev.steadygain.cli;

import dev.steadygain.cli.device.RunOptions;
import dev.steadygain.cli.options.ModelArgument;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** {@code steadygain run}: the device's loop, after designing the model if need be. */
@Command(
    name = "run",
    description = "Run a model or gains file in the fixed-rate loop, on this machine.",
    footerHeading = "%nExamples:%n",
    footer = {
      "  steadygain run scale.toml --adc sim --duration 5 -o scale.csv",
      "  steadygain run scale.gains | steadygain watch"
    })
final class RunModelCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;
  @Mixin private ModelArgument model;
  @Mixin private RunOptions options;

  @Override
  public Integer call() {
    return options.run(model.gains(spec.commandLine().getErr()), model.path());
  }
}
