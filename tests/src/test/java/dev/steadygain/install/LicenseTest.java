package dev.steadygain.install;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.jar.JarFile;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LicenseTest {
  private static final String FOLDER = "META-INF/licenses/";

  /** The library that each folder of classes belongs to. */
  private static final Map<String, String> LIBRARIES =
      Map.ofEntries(
          Map.entry("ch/randelshofer/fastdoubleparser/", "fastdoubleparser"),
          Map.entry("com/google/gson/", "gson"),
          Map.entry("com/pi4j/", "pi4j"),
          Map.entry("com/sun/jna/", "jna"),
          Map.entry("org/HdrHistogram/", "hdrhistogram"),
          Map.entry("org/antlr/", "antlr"),
          Map.entry("org/ejml/", "ejml"),
          Map.entry("org/hipparchus/", "hipparchus"),
          Map.entry("org/jspecify/", "jspecify"),
          Map.entry("org/objectweb/asm/", "asm"),
          Map.entry("org/slf4j/", "slf4j"),
          Map.entry("org/tinylog/", "tinylog"),
          Map.entry("org/tomlj/", "tomlj"),
          Map.entry("pabeles/", "ejml"),
          Map.entry("picocli/", "picocli"));

  @ParameterizedTest
  @ValueSource(
      strings = {
        "sim-host/target/steadygain.jar",
        "sim-host/target/steadygain-library.jar",
        "firmware-java/target/steadygain-device.jar",
        "firmware-java/target/steadygain-filter.jar"
      })
  void aJarHoldsTheLicenceOfEachLibraryInIt(String name) throws IOException {
    try (JarFile jar = new JarFile(Build.made(name).toFile())) {
      Set<String> bundled = new TreeSet<>();
      jar.stream()
          .map(
              entry ->
                  entry
                      .getName()
                      .replaceFirst("^(META-INF/versions/\\d+/)?(dev/steadygain/internal/)?", ""))
          .filter(
              path ->
                  path.endsWith(".class")
                      && !path.startsWith("dev/steadygain/")
                      && !path.equals("module-info.class"))
          .forEach(path -> bundled.add(libraryOf(path)));

      assertThat(bundled).contains("asm");
      for (String library : bundled) {
        assertThat(text(jar, library))
            .as(library)
            .containsAnyOf(
                "Apache License", "Redistribution and use", "Permission is hereby granted");
      }
      assertThat(text(jar, "asm")).contains("INRIA, France Telecom");
      assertThat(text(jar, "Apache-2.0")).contains("TERMS AND CONDITIONS");
    }
  }

  private static String libraryOf(String path) {
    return LIBRARIES.entrySet().stream()
        .filter(library -> path.startsWith(library.getKey()))
        .map(Map.Entry::getValue)
        .findFirst()
        .orElseThrow(
            () -> new AssertionError(path + " is of a library with no licence in " + FOLDER));
  }

  private static String text(JarFile jar, String library) throws IOException {
    String name = FOLDER + library + ".txt";
    assertThat(jar.getEntry(name)).as(name).isNotNull();
    return new String(jar.getInputStream(jar.getEntry(name)).readAllBytes(), StandardCharsets.UTF_8)
        .replaceAll("\\s+", " ");
  }
}
