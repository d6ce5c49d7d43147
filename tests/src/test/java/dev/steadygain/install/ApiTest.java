package dev.steadygain.install;

import static org.assertj.core.api.Assertions.assertThat;

import dev.steadygain.filter.Filter;
import japicmp.cmp.JApiCmpArchive;
import japicmp.cmp.JarArchiveComparator;
import japicmp.cmp.JarArchiveComparatorOptions;
import japicmp.filter.JavadocLikeBehaviorFilter;
import japicmp.model.JApiCompatibility;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import java.util.jar.JarOutputStream;
import org.junit.jupiter.api.Test;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;

/**
 * A program written against a release must still compile and link. The jar has its public classes.
 */
class ApiTest {
  private static final Path RELEASED =
      Build.ROOT.resolve("tests/src/test/resources/compatibility/0.1-api/api.jar");

  @Test
  void thePublicPackagesBreakNothingOfTheRelease() throws IOException {
    assertThat(breaks(UnaryOperator.identity())).isEmpty();
  }

  @Test
  void aRenamedMethodIsABreak() throws IOException {
    assertThat(breaks(name -> name.equals("estimate") ? "mean" : name))
        .contains(Filter.class.getName() + "#estimate");
  }

  private static List<String> breaks(UnaryOperator<String> rename) throws IOException {
    JarArchiveComparatorOptions options = new JarArchiveComparatorOptions();
    // It is public only so that the project's other packages can call it.
    options
        .getFilters()
        .getExcludes()
        .add(
            new JavadocLikeBehaviorFilter(
                "dev.steadygain.filter.Filter#of(dev.steadygain.gains.Gains)"));
    List<String> breaks = new ArrayList<>();
    new JarArchiveComparator(options)
        .compare(
            new JApiCmpArchive(RELEASED.toFile(), "0.1.0"),
            new JApiCmpArchive(presentClasses(rename), Build.VERSION, "present"))
        .forEach(
            type -> {
              String name = type.getFullyQualifiedName();
              note(type, name, breaks);
              type.getMethods()
                  .forEach(method -> note(method, name + "#" + method.getName(), breaks));
              type.getFields().forEach(field -> note(field, name + "#" + field.getName(), breaks));
            });
    return breaks;
  }

  private static void note(JApiCompatibility element, String name, List<String> breaks) {
    if (!element.isBinaryCompatible() || !element.isSourceCompatible()) {
      breaks.add(name);
    }
  }

  /** Returns a jar of what has become of the released classes, with their methods renamed. */
  private static byte[] presentClasses(UnaryOperator<String> rename) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (JarFile released = new JarFile(RELEASED.toFile());
        JarOutputStream present = new JarOutputStream(bytes)) {
      for (JarEntry entry : Collections.list(released.entries())) {
        try (InputStream type = Filter.class.getResourceAsStream("/" + entry.getName())) {
          assertThat(type).as(entry.getName()).isNotNull();
          present.putNextEntry(new JarEntry(entry.getName()));
          present.write(renamed(new ClassReader(type), rename));
        }
      }
    }
    return bytes.toByteArray();
  }

  private static byte[] renamed(ClassReader type, UnaryOperator<String> rename) {
    ClassWriter writer = new ClassWriter(0);
    type.accept(
        new ClassVisitor(Opcodes.ASM9, writer) {
          @Override
          public MethodVisitor visitMethod(
              int access, String name, String descriptor, String signature, String[] thrown) {
            return super.visitMethod(access, rename.apply(name), descriptor, signature, thrown);
          }
        },
        0);
    return writer.toByteArray();
  }
}
