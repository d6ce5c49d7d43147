package dev.steadygain.emulator;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.CRC32;

/** Compiles the emulator's C sources, once for each machine and version of them. */
final class EmulatorLibrary {
  private static final List<String> FLAGS =
      List.of(
          "-O2",
          "-Wall",
          "-Wextra",
          "-U_FORTIFY_SOURCE",
          "-U_FILE_OFFSET_BITS",
          "-U_TIME_BITS",
          "-shared",
          "-fPIC",
          "-pthread");

  private EmulatorLibrary() {}

  static synchronized Path compiledFor(Machine machine) {
    Prerequisite.require(
        "Linux".equals(System.getProperty("os.name")), "the bus emulator needs Linux");
    Machine.requireTool(machine.compiler);
    Path module =
        Path.of(System.getProperty("steadygain.root"), "tests").toAbsolutePath().normalize();
    try (Stream<Path> files = Files.list(module.resolve("src/test/c"))) {
      List<Path> sources = files.sorted().toList();
      CRC32 version = new CRC32();
      for (Path source : sources) {
        version.update(Files.readAllBytes(source));
      }
      Path library =
          module.resolve(
              "target/emulator/%s-%08x.so".formatted(machine.architecture, version.getValue()));
      if (!Files.exists(library)) {
        compile(machine, sources, library);
      }
      return library;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static void compile(Machine machine, List<Path> sources, Path library)
      throws IOException {
    Path draft = Files.createTempFile(Files.createDirectories(library.getParent()), "draft", ".so");
    List<String> command = new ArrayList<>(List.of(machine.compiler, "-o", draft.toString()));
    command.addAll(FLAGS);
    sources.stream().map(Path::toString).filter(name -> name.endsWith(".c")).forEach(command::add);
    command.addAll(List.of("-lm", "-ldl"));
    Process compiler = new ProcessBuilder(command).redirectErrorStream(true).start();
    String messages = new String(compiler.getInputStream().readAllBytes(), UTF_8);
    if (compiler.onExit().join().exitValue() != 0) {
      throw new IOException(machine.compiler + " failed:\n" + messages);
    }
    Files.move(draft, library, StandardCopyOption.ATOMIC_MOVE);
  }
}
