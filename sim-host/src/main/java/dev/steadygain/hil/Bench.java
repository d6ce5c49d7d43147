package dev.steadygain.hil;

import dev.steadygain.link.Circuit;
import dev.steadygain.link.FrameType;
import dev.steadygain.link.FrameWriter;
import dev.steadygain.link.LinkException;
import dev.steadygain.link.RowWords;
import dev.steadygain.link.Start;
import dev.steadygain.link.Summary;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;

/** Runs one plan on a device: keeps it supplied with cues, and hands its rows to the evidence. */
final class Bench {
  private final Plan plan;
  private final Connection link;
  private final Start start;
  private final Script script;
  private final Evidence evidence;
  private final int cueBytes;
  private final long[] words;
  private final Deque<Script.Cue> unanswered = new ArrayDeque<>();
  private long answered;

  private Bench(Plan plan, Connection link) {
    this.plan = plan;
    this.link = link;
    start = plan.start();
    script = new Script(plan);
    evidence = new Evidence(plan);
    cueBytes = Long.BYTES * new Circuit(plan.gains()).width();
    words = new long[new RowWords(plan.model()).width()];
  }

  /** A link that fails is part of the verdict. One that does not can take another plan. */
  static Verdict run(Plan plan, Connection link) throws InterruptedException {
    Bench bench = new Bench(plan, link);
    String device = null;
    try {
      device = link.device();
      return new Verdict(plan, bench.evidence, device, bench.exchange(), null);
    } catch (LinkException e) {
      return new Verdict(plan, bench.evidence, device, null, e.getMessage());
    }
  }

  private Summary exchange() throws LinkException, InterruptedException {
    link.send(FrameType.START, start.encode());
    while (true) {
      sendCues();
      Connection.Frame frame = link.receive(plan.isTimed() ? plan.model().period() : 0);
      int bytes = frame.payload().remaining();
      if (frame.type() == FrameType.ROWS && bytes > 0 && bytes % (Long.BYTES * words.length) == 0) {
        takeRows(frame.payload());
      } else if (frame.type() == FrameType.SUMMARY && bytes == Summary.BYTES) {
        return finish(Summary.decode(frame.payload()));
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
        Script.Cue cue = script.next();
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

  private Script.Cue nextCue() {
    if (unanswered.isEmpty()) {
      sendCues();
    }
    answered++;
    return unanswered.remove();
  }

  private Summary finish(Summary summary) throws LinkException {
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
