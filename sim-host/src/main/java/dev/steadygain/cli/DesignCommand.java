package dev.steadygain.cli;

import dev.steadygain.acquisition.Wiring;
import dev.steadygain.cli.command.FileKind;
import dev.steadygain.cli.command.StandardOutput;
import dev.steadygain.cli.options.ModelArgument;
import dev.steadygain.cli.options.OutputTargets;
import dev.steadygain.cli.options.ShellWord;
import dev.steadygain.design.Certificate;
import dev.steadygain.design.Design;
import dev.steadygain.design.field.FieldCertificate;
import dev.steadygain.gains.GainsFile;
import dev.steadygain.model.Model;
import dev.steadygain.progress.Progress;
import dev.steadygain.wiring.WiredDesigner;
import java.io.PrintWriter;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code steadygain design}. */
@Command(
    name = "design",
    description = "Work out a model's gains, and prove how good the estimate will be.",
    footerHeading = "%nExamples:%n",
    footer = {
      "  steadygain design scale.toml -o scale.gains",
      "  steadygain design scale.toml --filter sskf --set rate=500 --json"
    })
final class DesignCommand implements Runnable {
  @Spec private CommandSpec spec;
  @Mixin private ModelArgument model;

  @Option(
      names = {"-o", "--output"},
      paramLabel = "GAINS",
      description =
          "Write the gains file, which is all that the board needs; - is standard output.")
  private @Nullable Path output;

  @Option(names = "--json", description = "Print one JSON object in place of the certificate.")
  private boolean json;

  @Override
  public void run() {
    PrintWriter err = spec.commandLine().getErr();
    OutputTargets outputs =
        new OutputTargets(spec.commandLine(), model.path())
            .reserveForJson(json)
            .claim("-o", output, FileKind.GAINS);
    Model read = model.model();
    Wiring.of(read).checkBuses();
    Design design;
    Certificate certificate;
    try (Progress progress = Progress.on(err)) {
      progress.stage("Designing the filter");
      design = WiredDesigner.of(read).design(progress);
      progress.stage("Simulating it");
      certificate = new Certificate(design);
    }
    if (output != null) {
      outputs.write(output, GainsFile.format(design.gains()));
    }
    outputs.print(json ? certificate.json() : certificate.text());
    if (json) {
      design.choices().forEach(choice -> err.println("auto: " + choice));
      certificate.remarks().forEach(caveat -> err.println("note: " + caveat));
    }
    Wiring.of(read).warnings().forEach(warning -> err.println("warning: " + warning));
    FieldCertificate.warnings(read).forEach(warning -> err.println("warning: " + warning));
    if (output != null && !StandardOutput.isNamedBy(output)) {
      err.println(
          "\nWrote "
              + output
              + ". On the board: steadygain-device run "
              + ShellWord.of(output.getFileName()));
    }
  }
}
