package dev.steadygain.hil;

import dev.steadygain.hil.protocol.DeviceSummary;
import dev.steadygain.hil.protocol.FrameType;
import dev.steadygain.hil.protocol.FrameWriter;
import dev.steadygain.hil.protocol.LinkException;
import dev.steadygain.hil.protocol.RowWords;
import dev.steadygain.hil.protocol.SampleSource;
import dev.steadygain.hil.protocol.StartCommand;
import dev.steadygain.progress.Progress;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;

/** Runs one plan on a device: keeps it supplied with cues, and hands its rows to the evidence. */
final class HilRun {
  private final HilPlan plan;
  private final Connection link;
  private final StartCommand start;
  private final StimulusGenerator script;
  private final RunMonitor evidence;
  private final int cueBytes;
  private final long[] words;
  private final Deque<StimulusGenerator.Cue> unanswered = new ArrayDeque<>();
  private long answered;

  private HilRun(HilPlan plan, Connection link) {
    this.plan = plan;
    this.link = link;
    start = plan.start();
    script = new StimulusGenerator(plan);
    evidence = new RunMonitor(plan);
    cueBytes = Long.BYTES * new SampleSource(plan.gains()).width();
    words = new long[new RowWords(plan.model()).width()];
  }

  /** A link that fails is part of the verdict. One that does not can take another plan. */
  static HilVerdict run(HilPlan plan, Connection link) throws InterruptedException {
    return run(plan, link, Progress.silent());
  }

  static HilVerdict run(HilPlan plan, Connection link, Progress progress)
      throws InterruptedException {
    HilRun bench = new HilRun(plan, link);
    String device = null;
    try {
      progress.stage("Waiting for the device");
      device = link.device();
      progress.stage("Testing " + VerdictText.count(plan.ticks(), "tick"));
      return new HilVerdict(plan, bench.evidence, device, bench.exchange(progress), null);
    } catch (LinkException e) {
      return new HilVerdict(plan, bench.evidence, device, null, e.getMessage());
    }
  }

  private DeviceSummary exchange(Progress progress) throws LinkException, InterruptedException {
    link.send(FrameType.START, start.encode());
    while (true) {
      sendCues();
      Connection.ReceivedFrame frame = link.receive(plan.isTimed() ? plan.model().period() : 0);
      int bytes = frame.payload().remaining();
      if (frame.type() == FrameType.ROWS && bytes > 0 && bytes % (Long.BYTES * words.length) == 0) {
        takeRows(frame.payload());
        progress.share((double) answered / (double) plan.ticks());
      } else if (frame.type() == FrameType.SUMMARY && bytes == DeviceSummary.BYTES) {
        return finish(DeviceSummary.decode(frame.payload()));
      } else {
        throw senseless("a frame that does not belong in a run");
      }
    }
  }

  private void sendCues() {
    long due = Math.min(start.window(), plan.ticks() - answered) - unanswered.size();
    while (due > 0) {
      int count = (int) Math.min(due, FrameWriter.BATCH_BYTES / cueBytes);
      ByteBuffer batch = ByteBuffer.allocate(count * cueBytes);
      while (batch.hasRemaining()) {
        StimulusGenerator.Cue cue = script.next();
        unanswered.add(cue);
        for (double number : cue.numbers()) {
          batch.putDouble(number);
        }
      }
      link.send(FrameType.CUES, batch);
      due -= count;
    }
  }

  private void takeRows(ByteBuffer payload) throws LinkException {
    while (payload.hasRemaining()) {
      Arrays.setAll(words, unused -> payload.getLong());
      long tick = words[RowWords.TICK];
      if (tick < answered || tick >= plan.ticks()) {
        throw senseless("a row for tick " + tick + " out of turn");
      }
      passOver(tick);
      evidence.add(nextCue(), words);
    }
  }

  /** In real time, a device drops the rows of ticks without samples when the link is blocked. */
  private void passOver(long tick) throws LinkException {
    if (answered < tick && !plan.isTimed()) {
      throw senseless("no row for tick " + answered);
    }
    while (answered < tick) {
      evidence.addLost(nextCue());
    }
  }

  private StimulusGenerator.Cue nextCue() {
    if (unanswered.isEmpty()) {
      sendCues();
    }
    answered++;
    return unanswered.remove();
  }

  private DeviceSummary finish(DeviceSummary summary) throws LinkException {
    passOver(plan.ticks());
    if (summary.missed() + summary.underruns() != evidence.idleTicks()) {
      throw senseless("a count of missed ticks that its rows contradict");
    }
    return summary;
  }

  private LinkException senseless(String what) {
    return link.failure(
        "The device sent " + what + ". Install the same release of Steadygain at both ends.");
  }
}
