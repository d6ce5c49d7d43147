package dev.steadygain.architecture;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The rules of docs/architecture.md. */
class ArchitectureTest {
  private static final Path ROOT = Path.of(System.getProperty("steadygain.root"));
  private static final String[] FILTER = {
    "dev.steadygain.filter",
    "dev.steadygain.kalman",
    "dev.steadygain.field",
    "dev.steadygain.codegen"
  };
  private static final JavaClasses PRODUCT =
      new ClassFileImporter()
          .importPaths(
              Stream.of("config", "hal", "firmware-java", "sim-host")
                  .map(module -> ROOT.resolve(module + "/target/classes/dev"))
                  .toList());

  /** Holds for any class whose package has its sources in the module. */
  private static DescribedPredicate<JavaClass> inModule(String module) {
    Path sources = ROOT.resolve(module + "/src/main/java");
    return DescribedPredicate.describe(
        "are in " + module,
        type ->
            type.getPackageName().startsWith("dev.steadygain.")
                && Files.exists(
                    sources.resolve(
                        type.getPackageName().replace('.', '/') + "/package-info.java")));
  }

  @Test
  void modulesUseOnlyThoseBelowThem() {
    layeredArchitecture()
        .consideringOnlyDependenciesInLayers()
        .layer("config")
        .definedBy(inModule("config"))
        .layer("hal")
        .definedBy(inModule("hal"))
        .layer("firmware")
        .definedBy(inModule("firmware-java"))
        .layer("host")
        .definedBy(inModule("sim-host"))
        .whereLayer("config")
        .mayNotAccessAnyLayer()
        .whereLayer("hal")
        .mayNotAccessAnyLayer()
        .whereLayer("firmware")
        .mayOnlyAccessLayers("config", "hal")
        .check(PRODUCT);
  }

  @Test
  void packagesFormNoCycle() {
    slices().matching("dev.steadygain.(**)").should().beFreeOfCycles().check(PRODUCT);
  }

  @Test
  void noTwoClassesShareASimpleName() {
    assertThat(
            PRODUCT.stream()
                .filter(type -> !type.isAnonymousClass())
                .map(JavaClass::getSimpleName)
                .filter(name -> !name.equals("package-info")))
        .doesNotHaveDuplicates();
  }

  @Test
  void theDesignKnowsNothingOfHardware() {
    noClasses()
        .that()
        .resideInAnyPackage("dev.steadygain.design..", "dev.steadygain.linalg")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("dev.steadygain.hal..", "dev.steadygain.acquisition..", "com.pi4j..")
        .check(PRODUCT);
  }

  @Test
  void theBoardNeedsNoMatrixLibraryOrOptimiser() {
    noClasses()
        .that(DescribedPredicate.not(inModule("sim-host")))
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("org.ejml..", "org.hipparchus..")
        .check(PRODUCT);
  }

  @Test
  void theFilterKnowsNothingOfHardwareFilesLoggingOrLocks() {
    noClasses()
        .that()
        .resideInAnyPackage(FILTER)
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(
            "dev.steadygain.hal..",
            "com.pi4j..",
            "java.nio.file..",
            "java.net..",
            "org.tinylog..",
            "org.slf4j..",
            "java.util.concurrent.locks..")
        .check(PRODUCT);
  }

  /** These methods of Math may round differently from one machine to another. */
  @Test
  void theFilterUsesOnlyArithmeticThatIsTheSameEverywhere() {
    Set<String> inexact =
        Set.of(
            "sin", "cos", "tan", "asin", "acos", "atan", "atan2", "sinh", "cosh", "tanh", "exp",
            "expm1", "log", "log10", "log1p", "pow", "cbrt", "hypot");
    noClasses()
        .that()
        .resideInAnyPackage(FILTER)
        .or()
        .haveSimpleName("Elementary")
        .should()
        .callMethodWhere(
            DescribedPredicate.describe(
                "an inexact method of Math",
                call ->
                    call.getTargetOwner().isEquivalentTo(Math.class)
                        && inexact.contains(call.getName())))
        .check(PRODUCT);
  }
}
