package dev.steadygain.install;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.steadygain.library.FilterDesign;
import dev.steadygain.library.SignalModel;
import dev.steadygain.run.Device;
import java.io.IOException;
import java.lang.module.ModuleDescriptor;
import java.lang.module.ModuleFinder;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LibraryTest {
  private static final String POM =
      """
      <project>
        <modelVersion>4.0.0</modelVersion>
        <groupId>example</groupId><artifactId>tank</artifactId><version>1</version>
        <properties><maven.compiler.release>17</maven.compiler.release></properties>
        <dependencies>%s</dependencies>
      </project>
      """;

  /** Maven gets its plugins from the user's repository, and writes only to a scratch one. */
  private static final String SETTINGS =
      """
      <settings>
        <localRepository>repository</localRepository>
        <mirrors><mirror><id>own</id><mirrorOf>*</mirrorOf><url>%s</url></mirror></mirrors>
      </settings>
      """;

  @TempDir Path folder;

  @Test
  void theManualsProgramsBuildAsTheirOwnProjectAndAgree() throws Exception {
    Shell shell =
        new Shell(folder)
            .set("LIBRARY", Build.libraryJar())
            .set("FILTER", Build.filterJar())
            .set("DEVICE", Device.JAR)
            .set("JAVA", Path.of(System.getProperty("java.home"), "bin/java"))
            .set("MVN", Path.of(System.getProperty("steadygain.maven"), "bin/mvn"))
            .set("MAVEN_OPTS", "-XX:TieredStopAtLevel=1")
            .set("LC_ALL", "C");
    // What mvn install does for the library, into the scratch repository.
    shell
        .set("ROOT", Build.ROOT)
        .set("OWN", System.getProperty("steadygain.repository"))
        .run(
            """
            for module in firmware-java sim-host; do
              "$MVN" -B -q -f "$ROOT/$module/pom.xml" -Dmaven.repo.local="$OWN" \\
                -DlocalRepositoryPath="$PWD/repository" install:install-file@library
            done
            """);
    assertInstalled("steadygain-library", "dev/steadygain/library/SignalModel");
    assertInstalled("steadygain-filter", "dev/steadygain/filter/Filter");
    writeProject();
    shell.run(
        "\"$MVN\" -B -q -s settings.xml org.apache.maven.plugins:maven-compiler-plugin:"
            + System.getProperty("steadygain.compiler")
            + ":compile");

    List<Double> designed =
        firstNumbers(shell.run("\"$JAVA\" -cp \"$LIBRARY\":target/classes Tank"));
    String samples = " Embedded 1.02 0.99 NaN 1.01";
    String embedded =
        shell.run(
            "\"$JAVA\" -p \"$FILTER\" --add-modules dev.steadygain.filter -cp target/classes"
                + samples);

    // The first sample leaves a variance of r, and a tick adds q.
    double q = 0.02 * 0.02 / 100;
    double r = 0.01 * 0.01;
    double gain = (r + q) / (2 * r + q);
    double second = 1.02 + gain * (0.99 - 1.02);
    assertThat(designed).hasSize(4).startsWith(1.02);
    assertThat(firstNumbers(embedded).get(1)).isCloseTo(second, within(1e-9));
    assertThat(firstNumbers(embedded))
        .zipSatisfy(designed, (all, printed) -> assertThat(all).isCloseTo(printed, within(5e-5)));
    assertThat(embedded.lines().map(line -> line.endsWith("(fault)")))
        .containsExactly(false, false, true, false);
    assertThat(shell.run("\"$JAVA\" -cp \"$DEVICE\":target/classes" + samples)).isEqualTo(embedded);
  }

  private void writeProject() throws Exception {
    Path sources = Files.createDirectories(folder.resolve("src/main/java"));
    List<String> programs = Build.blocks("library.md", "java");
    Files.writeString(sources.resolve("Tank.java"), programs.get(0));
    Files.writeString(sources.resolve("Embedded.java"), programs.get(1));
    Files.writeString(
        folder.resolve("pom.xml"), POM.formatted(Build.blocks("library.md", "xml").get(0)));
    Files.writeString(
        folder.resolve("settings.xml"),
        SETTINGS.formatted(Path.of(System.getProperty("steadygain.repository")).toUri()));
  }

  private void assertInstalled(String artifact, String type) throws IOException {
    String stem =
        "repository/dev/steadygain/%1$s/%2$s/%1$s-%2$s".formatted(artifact, Build.VERSION);
    assertThat(folder.resolve(stem + ".pom")).content().doesNotContain("<dependency>", "<parent>");
    Map<String, String> contents =
        Map.of(".jar", ".class", "-sources.jar", ".java", "-javadoc.jar", ".html");
    for (Map.Entry<String, String> kind : contents.entrySet()) {
      try (JarFile jar = new JarFile(folder.resolve(stem + kind.getKey()).toFile())) {
        assertThat(jar.stream().map(JarEntry::getName))
            .contains(
                type + kind.getValue(), "dev/steadygain/error/InputException" + kind.getValue());
      }
    }
  }

  private static List<Double> firstNumbers(String output) {
    return output.lines().map(line -> Double.valueOf(line.split(" ", 2)[0])).toList();
  }

  @Test
  void theModulesExportOnlyTheApiAndHoldNobodyElsesPackage() {
    assertModule(Build.filterJar(), "error", "filter");
    assertModule(Build.libraryJar(), "error", "filter", "library");
  }

  private static void assertModule(Path jar, String... exported) {
    ModuleDescriptor module = ModuleFinder.of(jar).findAll().iterator().next().descriptor();
    assertThat(module.isAutomatic()).isFalse();
    assertThat(module.exports())
        .map(export -> export.source().replace("dev.steadygain.", ""))
        .containsExactlyInAnyOrder(exported);
    assertThat(module.packages()).allMatch(name -> name.startsWith("dev.steadygain."));
  }

  @Test
  void theJarsLackNothingThatOurCodeUses() throws Exception {
    Shell shell =
        new Shell(folder).set("LIBRARY", Build.libraryJar()).set("FILTER", Build.filterJar());

    assertThat(
            shell
                .run(
                    "for jar in \"$LIBRARY\" \"$FILTER\"; do \"$JAVA_HOME/bin/jdeps\" \"$jar\";"
                        + " done")
                .lines()
                .filter(line -> line.matches(" +dev\\.steadygain\\.(?!internal).*")))
        .isNotEmpty()
        // The chips' settings come along, but the library never opens a bus.
        .filteredOn(line -> !line.matches(" +dev\\.steadygain\\.hal\\.(bus|linux) .*"))
        .noneMatch(line -> line.endsWith("not found"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"load-cell", "feedback", "scale", "battery", "vehicle", "tilt"})
  void theLibraryAloneDesignsAsTheHostToolDoes(String example) throws Exception {
    Path file = Build.ROOT.resolve("config/examples/" + example + ".toml");
    URL[] jar = {Build.libraryJar().toUri().toURL()};

    try (URLClassLoader alone = new URLClassLoader(jar, ClassLoader.getPlatformClassLoader())) {
      Class<?> type = alone.loadClass(SignalModel.class.getName());
      Object design =
          type.getMethod("design").invoke(type.getMethod("load", Path.class).invoke(null, file));
      FilterDesign host = SignalModel.load(file).design();

      assertThat(design.getClass().getMethod("gains").invoke(design)).isEqualTo(host.gains());
      assertThat(design.getClass().getMethod("certificate").invoke(design))
          .isEqualTo(host.certificate());
    }
  }
}
