package dev.steadygain.storage;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.steadygain.cli.device.Walks;
import dev.steadygain.filter.Filter;
import dev.steadygain.filter.FilterAccess;
import dev.steadygain.gains.Gains;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.assertj.core.data.Offset;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StateFileTest {
  private static final Gains GAINS = Walks.one(1, "");
  private static final long SAVED_AT = 1_800_000_000_000L;

  private final List<String> warnings = new CopyOnWriteArrayList<>();
  private final Filter saved = Filter.of(GAINS);
  @TempDir Path folder;
  private Path path;

  @BeforeEach
  void save() throws IOException {
    path = folder.resolve("walk.state");
    for (int tick = 0; tick < 10; tick++) {
      saved.step(8);
    }
    double[] snapshot = new double[FilterAccess.snapshotSize(saved)];
    FilterAccess.save(saved, snapshot, 0);
    try (StateFile file = new StateFile(path, GAINS, warnings::add)) {
      file.save(snapshot, SAVED_AT);
    }
  }

  private Filter resumed(Gains gains, long now) {
    Filter filter = Filter.of(gains);
    try (StateFile file = new StateFile(path, gains, warnings::add)) {
      file.resume(filter, now);
    }
    return filter;
  }

  @Test
  void theEstimateStaysAndItsErrorGrowsByTheWalkOfTheTimeAway() {
    Filter filter = resumed(GAINS, SAVED_AT + 99_000);
    filter.step(Double.NaN);

    assertThat(filter.ticks()).isEqualTo(10 + 99);
    assertThat(filter.estimate(0)).isEqualTo(saved.estimate(0));
    assertThat(filter.sd(0) * filter.sd(0)).isCloseTo(1 + 99, Offset.offset(1e-9));
    assertThat(warnings).isEmpty();
  }

  @Test
  void aClockThatWentBackIsNotTakenForNoTimeAway() {
    assertThat(resumed(GAINS, SAVED_AT - 1).ticks()).isEqualTo(9 + 3600);
    assertThat(warnings).singleElement().asString().contains("time away is unknown");
  }

  @Test
  void aStateOfOtherGainsIsSetAside() throws IOException {
    byte[] before = Files.readAllBytes(path);

    assertThat(resumed(Walks.one(2, ""), SAVED_AT).ticks()).isZero();
    assertThat(warnings).singleElement().asString().contains("other gains", "walk.state.bak");
    assertThat(folder.resolve("walk.state.bak")).hasBinaryContent(before);
    assertThat(path).doesNotExist();
  }

  @Test
  void noCutAndNoChangedByteIsTakenForAState() throws IOException {
    byte[] whole = Files.readAllBytes(path);
    for (int at = 0; at < whole.length; at++) {
      byte[] changed = whole.clone();
      changed[at] ^= 4;
      assertThat(SavedState.decode(changed)).isEmpty();
      assertThat(SavedState.decode(Arrays.copyOf(whole, at))).isEmpty();
    }
    Files.write(path, new byte[whole.length]);

    assertThat(resumed(GAINS, SAVED_AT).ticks()).isZero();
    assertThat(warnings).singleElement().asString().contains("damaged", "walk.state.bak");
  }

  @Test
  void theLastStepIsSavedAndNoSecondRunMayTakeTheFile() {
    Filter filter = Filter.of(GAINS);
    try (StateFile file = new StateFile(path, GAINS, warnings::add);
        StateSaver saver = StateSaver.resuming(filter, file, warnings::add)) {
      for (int tick = 0; tick < 5; tick++) {
        filter.step(100 + tick);
        saver.afterStep();
      }
      assertThatThrownBy(() -> resumed(GAINS, SAVED_AT)).hasMessageContaining("another run");
    }
    Filter next = resumed(GAINS, System.currentTimeMillis());
    next.step(Double.NaN);

    assertThat(next.estimate(0)).isEqualTo(filter.estimate(0));
    assertThat(folder.toFile().list()).containsExactly("walk.state");
  }
}
