package dev.steadygain.output;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.steadygain.cli.device.Walks;
import dev.steadygain.gains.Gains;
import dev.steadygain.loop.Loop;
import dev.steadygain.loop.VirtualClock;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Semaphore;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(60)
class OutputThreadsTest {
  private static final Gains GAINS = Walks.one(1, "");
  private static final String HEADER = "time,probe,level,level_sd,status";

  private final List<String> warnings = new CopyOnWriteArrayList<>();
  private final OutputThreads threads = new OutputThreads(GAINS.model(), warnings::add);
  @TempDir Path folder;

  private TextOutput csv(Path file, Rotation rotation) {
    return new TextOutput(
        RowFormat.csv(GAINS.model()), Recording.open(file, rotation, warnings::add));
  }

  /** The sensor reads 8, and loses the sample of tick 1. */
  private static void tick(RowSink sink, long ticks) {
    new Loop(
            GAINS,
            (tick, samples, faults) -> {
              samples[0] = tick == 1 ? Double.NaN : 8;
              faults[0] = tick == 1 ? Status.BUS_ERROR.bit() : 0;
            },
            new VirtualClock(),
            sink)
        .run(ticks);
  }

  private void run(long ticks) {
    try (threads) {
      threads.start(() -> warnings.add("reader gone"));
      tick(threads, ticks);
    }
  }

  private static List<Long> times(Path file) throws IOException {
    List<String> lines = Files.readAllLines(file);
    assertThat(lines.get(0)).isEqualTo(HEADER);
    return lines.stream().skip(1).map(line -> Long.valueOf(line.split(",", -1)[0])).toList();
  }

  @Test
  void eachOutputHasItsOwnFormatAndShareOfTheRows() throws IOException {
    Path json = folder.resolve("run.jsonl");
    threads.add(csv(folder.resolve("run.csv"), null), 3);
    threads.add(
        new TextOutput(
            RowFormat.jsonLines(GAINS.model()), Recording.open(json, null, warnings::add)),
        1);

    run(10);

    assertThat(times(folder.resolve("run.csv"))).containsExactly(0L, 3L, 6L, 9L);
    assertThat(Files.readAllLines(json))
        .hasSize(10)
        .startsWith(
            "{\"time\":0,\"probe\":8,\"level\":4,\"level_sd\":1,\"status\":\"ok\"}",
            "{\"time\":1,\"probe\":null,\"level\":4,\"level_sd\":1.4142135623730951,"
                + "\"status\":\"missing bus-error\"}");
    assertThat(threads.dropped(10)).isZero();
    assertThat(warnings).isEmpty();
  }

  @Test
  void theLoopRunsToItsEndWhileAReaderIsBlocked() {
    Gated blocked = new Gated();
    threads.add(blocked, 1);
    threads.start(() -> {});

    tick(
        row -> {
          threads.accept(row);
          if (row.tick() == 0) {
            blocked.entered.acquireUninterruptibly();
          }
        },
        10_000);
    blocked.gate.release(10_000);
    threads.close();

    // One row was in the writer's hands, and the ring holds 8,192.
    assertThat(blocked.ticks).isEqualTo(LongStream.range(0, 8193).boxed().toList());
    assertThat(threads.dropped(10_000)).isEqualTo(10_000 - 8193);
  }

  @Test
  void aLoopWithNoDeadlinesWaitsForASlowReaderAndLosesNothing() {
    Gated slow = new Gated();
    threads.add(slow, 1);
    threads.setPatient(true);
    threads.start(() -> {});
    tick(
        row -> {
          // The reader wakes only once the ring is full.
          slow.gate.release(row.tick() == 8192 ? 30_000 : 0);
          threads.accept(row);
        },
        30_000);
    threads.close();

    assertThat(slow.ticks).isEqualTo(LongStream.range(0, 30_000).boxed().toList());
  }

  @Test
  void aFullDiskLosesOnlyItsOwnRowsAndSaysSoOnce() throws IOException {
    assumeTrue(Files.exists(Path.of("/dev/full")), "there is no /dev/full");
    threads.add(csv(Path.of("/dev/full"), null), 1);
    threads.add(csv(folder.resolve("sound.csv"), null), 1);

    run(5000);

    assertThat(threads.dropped(5000)).isEqualTo(5000);
    assertThat(threads.anyFailed()).isTrue();
    assertThat(warnings).singleElement().asString().startsWith("/dev/full cannot be written");
    assertThat(times(folder.resolve("sound.csv"))).hasSize(5000);
  }

  @Test
  void anOutputThatFailedIsTriedAgain() {
    Gated flaky = new Gated();
    flaky.failingTick = 2;
    flaky.gate.release(5);
    threads.add(flaky, 1);
    threads.start(() -> {});

    tick(threads, 5);
    flaky.entered.acquireUninterruptibly(5);
    threads.close();

    assertThat(flaky.ticks).containsExactly(0L, 1L, 3L, 4L);
    assertThat(threads.dropped(5)).isEqualTo(1);
  }

  @Test
  void rotationKeepsTheNewestRowsInWholeFilesWithinTheLimit() throws IOException {
    Path file = folder.resolve("run.csv");
    threads.add(csv(file, new Rotation(1024, 2)), 1);

    run(1000);

    List<Long> kept = new ArrayList<>();
    for (String name : List.of("run.csv.2", "run.csv.1", "run.csv")) {
      assertThat(Files.size(folder.resolve(name))).isLessThanOrEqualTo(1024);
      kept.addAll(times(folder.resolve(name)));
    }
    // A header of 33 bytes leaves room for 76 rows such as "999,8,8,1,ok".
    assertThat(times(folder.resolve("run.csv.1"))).hasSize(76);
    assertThat(kept).isEqualTo(LongStream.range(1000 - kept.size(), 1000).boxed().toList());
    assertThat(folder.resolve("run.csv.3")).doesNotExist();
    assertThat(threads.dropped(1000)).isZero();
  }

  @Test
  void aRunWithNoRowsChangesNoFile() throws IOException {
    Path old = Files.writeString(folder.resolve("old.csv"), "earlier");
    threads.add(csv(old, null), 1);
    threads.add(csv(folder.resolve("new.csv"), null), 1);

    threads.close();

    assertThat(old).hasContent("earlier");
    assertThat(folder.resolve("new.csv")).doesNotExist();
  }

  @Test
  void aHardwareFaultIsNoticedOnce() {
    FaultNotices notices = new FaultNotices(GAINS.model(), warnings::add);

    for (int round = 0; round < 2; round++) {
      tick(notices, 3);
      notices.report();
    }

    assertThat(warnings).containsExactly("probe: bus-error (the transfer failed).");
  }

  /** Takes a row only when it is let through. */
  private static final class Gated implements RowOutput {
    final Semaphore entered = new Semaphore(0);
    final Semaphore gate = new Semaphore(0);
    final List<Long> ticks = Collections.synchronizedList(new ArrayList<>());
    long failingTick = -1;

    @Override
    public String name() {
      return "The gate";
    }

    @Override
    public void write(Row row) throws IOException {
      entered.release();
      gate.acquireUninterruptibly();
      if (row.tick() == failingTick) {
        throw new IOException("no room");
      }
      ticks.add(row.tick());
    }

    @Override
    public void flush() {}

    @Override
    public long delivered() {
      return ticks.size();
    }

    @Override
    public void close() {}
  }
}
