package dev.steadygain.hil;

import static dev.steadygain.hil.Plans.check;
import static dev.steadygain.hil.Plans.failures;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import dev.steadygain.gains.Gains;
import dev.steadygain.hal.clock.Clock;
import dev.steadygain.loop.VirtualClock;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.lang.management.ManagementFactory;
import java.util.function.LongConsumer;
import org.junit.jupiter.api.Test;

/** Deadlines and the buffer, on a virtual clock. */
class RealTimeTest {
  private static final Gains LEVEL = Plans.gains(Plans.LEVEL);
  private static final String BUFFERED = "--mode realtime --duration 2";

  /** Tells a listener, on the loop's thread, how often the loop has woken. */
  private static HilVerdict run(String options, VirtualClock time, LongConsumer onWaking)
      throws Exception {
    Clock clock =
        new Clock() {
          private long wakings;

          @Override
          public long nanos() {
            return time.nanos();
          }

          @Override
          public void waitUntil(long deadline) {
            time.waitUntil(deadline);
            onWaking.accept(wakings++);
          }
        };
    return ThreadPeer.run(Plans.of(LEVEL, options), ThreadPeer.device(rate -> clock));
  }

  private static HilVerdict runWithStall(String options) throws Exception {
    VirtualClock time = new VirtualClock();
    return run(options, time, waking -> time.advance(waking == 50 ? 55_000_000 : 0));
  }

  private static InputStream silentAfter(long bytes, InputStream in) {
    return new FilterInputStream(in) {
      private long left = bytes;

      @Override
      public int read() throws IOException {
        if (left-- > 0) {
          return in.read();
        }
        in.transferTo(OutputStream.nullOutputStream());
        return -1;
      }

      @Override
      public int read(byte[] buffer, int offset, int length) throws IOException {
        int count = in.read(buffer, offset, length);
        left -= count;
        return count;
      }
    };
  }

  @Test
  void aPunctualDevicePassesEveryCheck() throws Exception {
    assertThat(run(BUFFERED, new VirtualClock(), waking -> {}).checks())
        .hasSize(4)
        .allMatch(check -> check.result() == Check.Result.PASSED);
  }

  @Test
  void aStallFailsTheDeadlinesAndTheHostFollowsTheFilterThroughIt() throws Exception {
    HilVerdict verdict = runWithStall(BUFFERED);

    assertThat(failures(verdict)).containsExactly("deadlines");
    assertThat(check(verdict, "deadlines").detail()).contains("missed 5 of 200 ticks");
    assertThat(verdict.evidence().agreement.compared()).isEqualTo(200);
  }

  @Test
  void missedTicksPassUpToTheAllowedShare() throws Exception {
    assertThat(runWithStall(BUFFERED + " --max-missed 2.5").passed()).isTrue();
    assertThat(runWithStall(BUFFERED + " --max-missed 2.4").passed()).isFalse();
  }

  /** The device hears nothing after the first buffer. */
  @Test
  void aLinkThatStallsIsBlamedAndNeverDelaysTheLoop() throws Exception {
    HilPlan plan = Plans.of(LEVEL, "--mode realtime --duration 200 --buffer 1");
    long framing = 13;
    long firstBuffer = 2 * framing + plan.start().encode().position() + 100L * Double.BYTES;
    ThreadPeer.Conduct deafened =
        (in, out) ->
            ThreadPeer.device(Breadboard.straight()).serve(silentAfter(firstBuffer, in), out);

    HilVerdict verdict = ThreadPeer.run(plan, deafened);

    assertThat(failures(verdict)).containsExactly("buffer");
    assertThat(check(verdict, "buffer").detail()).contains("19,900 of 20,000 ticks", "--buffer");
  }

  @Test
  void aTickMakesNoGarbage() throws Exception {
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    long[] allocated = new long[20_000];

    run(
        "--mode realtime --duration 200 --buffer 200",
        new VirtualClock(),
        waking -> allocated[(int) waking] = threads.getCurrentThreadAllocatedBytes());

    // The JIT may resolve a constant on this thread, but an object a tick would be 16 times this.
    assertThat(allocated[19_999] - allocated[100]).isBetween(0L, 19_899L);
  }
}
