package dev.steadygain.hil;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.steadygain.gains.Gains;
import dev.steadygain.hil.protocol.FrameType;
import dev.steadygain.hil.protocol.FrameWriter;
import dev.steadygain.hil.protocol.HilMode;
import dev.steadygain.hil.protocol.LinkServer;
import dev.steadygain.hil.protocol.StartCommand;
import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.concurrent.CountDownLatch;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** Each end names what is wrong with the other, and neither hangs. */
@Timeout(120)
class BrokenLinkTest {
  private static final Gains LEVEL = Plans.gains(Plans.LEVEL);
  private static final byte[] GREETING = "steadygain-link 1 test\n".getBytes(UTF_8);

  private final HilPlan plan = Plans.of(LEVEL, "--duration 100");

  private String error(ThreadPeer.Conduct conduct) throws Exception {
    HilVerdict verdict = ThreadPeer.run(plan, conduct);
    assertThat(verdict.passed()).isFalse();
    return String.valueOf(verdict.error());
  }

  /** Returns a device whose 50,000th byte out is flipped, or is its last. */
  private static ThreadPeer.Conduct failing(boolean dies) {
    return (in, out) -> {
      OutputStream faulty =
          new FilterOutputStream(out) {
            private int count;

            @Override
            public void write(int value) throws IOException {
              if (++count == 50_000 && dies) {
                out.close();
              }
              out.write(count == 50_000 ? value ^ 1 : value);
            }
          };
      ThreadPeer.device(Breadboard.straight()).serve(in, faulty);
    };
  }

  private static ThreadPeer.Conduct sending(FrameType type, long... words) {
    return (in, out) -> {
      ByteBuffer payload = ByteBuffer.allocate(Long.BYTES * words.length);
      Arrays.stream(words).forEach(payload::putLong);
      out.write(GREETING);
      new FrameWriter(out).send(type, payload);
      in.transferTo(OutputStream.nullOutputStream());
    };
  }

  @Test
  void aDeviceThatDiesInMidRunFails() throws Exception {
    assertThat(error(failing(true))).contains("closed in the middle of the run");
  }

  @Test
  void aFlippedBitIsTheLinksFaultAndNoMismatch() throws Exception {
    HilVerdict verdict = ThreadPeer.run(plan, failing(false));

    assertThat(verdict.error()).contains("garbled");
    assertThat(Plans.failures(verdict)).containsExactly("link");
  }

  @Test
  void aDeviceCannotPassByLeavingRowsOut() throws Exception {
    assertThat(error(sending(FrameType.SUMMARY, 0, 0, 0, 0, 0))).contains("no row for tick 0");
    assertThat(error(sending(FrameType.ROWS, 7, 0, 0, 0, 0))).contains("no row for tick 0");
    assertThat(error(sending(FrameType.ROWS, -1, 0, 0, 0, 0))).contains("out of turn");
    assertThat(error(sending(FrameType.ROWS, 0, 0))).contains("does not belong");
  }

  @Test
  void aDeviceThatGreetsAndThenNeitherReadsNorWritesTimesOut() throws Exception {
    CountDownLatch finished = new CountDownLatch(1);
    CountDownLatch greeted = new CountDownLatch(1);
    ThreadPeer frozen =
        new ThreadPeer(
            (in, out) -> {
              out.write(GREETING);
              greeted.countDown();
              finished.await();
            });
    greeted.await();

    try (Connection link = new Connection(frozen, 1)) {
      assertThat(HilRun.run(plan, link).error()).contains("fell silent for 1 s");
    } finally {
      finished.countDown();
    }
  }

  @Test
  void theDeviceGivesUpOnAHostThatNeverSpeaks() throws Exception {
    try (ThreadPeer device =
        new ThreadPeer((in, out) -> LinkServer.serve(in, out, Breadboard.straight(), 0.1))) {
      assertThat(device.ending()).contains("The host was silent for 0.1 s");
    }
  }

  @Test
  void theDeviceReleasesItsConvertersWhenTheHostHangsUpInMidRun() throws Exception {
    Breadboard board = Breadboard.straight();
    try (ThreadPeer device = new ThreadPeer(ThreadPeer.device(board))) {
      new FrameWriter(device.input())
          .send(FrameType.START, Plans.of(LEVEL, "--mode analog").start().encode());
      device.input().close();

      assertThat(device.ending()).contains("hung up in the middle of a run");
      while (!board.released) {
        Thread.sleep(10);
      }
    }
  }

  @Test
  void theDeviceTellsTheHostWhatItCouldNotUnderstand() throws Exception {
    try (ThreadPeer device = new ThreadPeer(ThreadPeer.device(Breadboard.straight()))) {
      device.input().write("ls -l /tmp\n".getBytes(UTF_8));

      assertThat(device.ending()).contains("garbled");
      assertThat(new String(device.output().readAllBytes(), UTF_8)).contains("garbled");
    }
  }

  @Test
  void damagedGainsAreRefusedAndTheLinkTakesAnotherRun() throws Exception {
    String damaged = plan.start().gains().replace("0.02", "0.03");
    try (Connection link =
        new Connection(
            new ThreadPeer(ThreadPeer.device(Breadboard.straight())),
            ThreadPeer.PATIENCE_SECONDS)) {
      link.device();
      link.send(FrameType.START, new StartCommand(HilMode.LOCKSTEP, 10, 10, damaged).encode());

      assertThatThrownBy(() -> link.receive(0)).hasMessageContaining("checksum");
      assertThat(HilRun.run(plan, link).passed()).isTrue();
    }
  }
}
