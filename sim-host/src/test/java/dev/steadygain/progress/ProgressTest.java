package dev.steadygain.progress;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import org.junit.jupiter.api.Test;

class ProgressTest {
  private final StringWriter screen = new StringWriter();
  private long nanos;
  private final Progress progress = new Progress(new PrintWriter(screen), () -> nanos);

  private String drawnAt(double seconds) {
    nanos = (long) (seconds * 1e9);
    screen.getBuffer().setLength(0);
    progress.draw();
    return screen.toString();
  }

  @Test
  void quickWorkShowsNothing() {
    progress.share(0.5);
    assertThat(drawnAt(1.9)).isEmpty();
    progress.close();
    assertThat(screen.toString()).isEmpty();
  }

  @Test
  void theTimeLeftFollowsThePaceOfTheStage() {
    progress.stage("Designing");
    assertThat(drawnAt(10)).isEqualTo("\rDesigning: 10 s so far");
    progress.stage("Simulating");
    progress.share(0.25);
    assertThat(drawnAt(35)).isEqualTo("\rSimulating: 25%, 1 min 15 s left");
    progress.share(0.75);
    assertThat(drawnAt(40)).isEqualTo("\rSimulating: 75%, 10 s left      ");
  }

  @Test
  void likePartsAreTimedAsOne() {
    progress.part(0, 4);
    drawnAt(5);
    progress.part(1, 4);
    progress.stage("Simulating");
    progress.share(0.6);
    assertThat(drawnAt(8)).isEqualTo("\rSimulating: 40%, 12 s left");
  }

  @Test
  void theLineNeverWrapsAndIsGoneAtTheEnd() {
    progress.stage("a\n".repeat(200));
    String line = drawnAt(3);
    assertThat(line).hasSizeLessThan(80).doesNotContain("\n").endsWith("3 s so far");
    progress.close();
    assertThat(screen.toString()).isEqualTo(line + "\r" + " ".repeat(line.length() - 1) + "\r");
    assertThat(drawnAt(4)).isEmpty();
  }
}
