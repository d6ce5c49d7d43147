package dev.steadygain.acquisition;

import dev.steadygain.expression.NumberText;
import dev.steadygain.hal.SettingsTable;
import dev.steadygain.hal.source.Sender;
import dev.steadygain.model.Channel;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Says, while a run goes on, what its sources' rows do not: that a bus is too slow for the rate,
 * that readings come more seldom than the model expects or never, or that a chip seems unplugged.
 * The tick only counts; a thread of its own judges, and gives each warning once.
 */
final class SourceWatch {
  private static final long POLL_NANOS = 100_000_000;
  private static final int MIN_READS = 5;

  /** Reads that take this share of the period leave too little for the rest of the tick. */
  private static final double CROWDED_SHARE = 0.8;

  private static final double TOLERATED_MISSES = 0.01;
  private static final double TOLERATED_SPACING = 1.2;
  private static final double ZERO_SECONDS = 0.5;

  private final List<Sampler> samplers;
  private final double rate;
  private final long crowdedNanos;
  private final Consumer<String> warnings;
  private final AtomicLong sampled = new AtomicLong();
  private final AtomicLong crowded = new AtomicLong();
  private final AtomicLong missed = new AtomicLong();
  private final boolean[] toldOfZeros;
  private final boolean[] toldOfSpacing;
  private final List<SourceSilence> silences;
  private final @Nullable SenderRate senderRate;
  private long sampledBefore;
  private long crowdedBefore;
  private long missedBefore;
  private boolean tooSlow;
  private volatile boolean waiting;
  private volatile boolean closed;

  /** A loop that is not timed follows its sender, and cannot be late. */
  SourceWatch(List<Sampler> samplers, double rate, boolean timed, Consumer<String> warnings) {
    this.samplers = samplers;
    this.rate = rate;
    senderRate = timed ? null : new SenderRate(rate);
    this.warnings = warnings;
    crowdedNanos = (long) (CROWDED_SHARE * 1e9 / rate);
    toldOfZeros = new boolean[samplers.size()];
    toldOfSpacing = new boolean[samplers.size()];
    silences = samplers.stream().map(each -> new SourceSilence(each.wired.every() / rate)).toList();
  }

  void start() {
    Thread thread =
        new Thread(
            () -> {
              while (!closed) {
                report(false);
                LockSupport.parkNanos(POLL_NANOS);
              }
            },
            "steadygain-sources");
    thread.setDaemon(true);
    thread.start();
  }

  /** Notes a tick whose reads took so long. */
  void noteTick(long readNanos) {
    if (readNanos > 0) {
      sampled.lazySet(sampled.get() + 1);
      crowded.lazySet(crowded.get() + (readNanos > crowdedNanos ? 1 : 0));
    }
  }

  /** Notes whether a loop that follows its sender is waiting for it, and not for an output. */
  void noteWaiting(boolean waiting) {
    this.waiting = waiting;
  }

  void noteMiss() {
    missed.lazySet(missed.get() + 1);
  }

  /** Gives the warnings that a short run has not had time for. */
  void close() {
    if (!closed) {
      closed = true;
      report(true);
    }
  }

  synchronized boolean isTooSlow() {
    return tooSlow;
  }

  private synchronized void report(boolean last) {
    if (!tooSlow && isCrowded()) {
      tooSlow = true;
      warnings.accept(slowness());
    }
    for (int i = 0; i < toldOfZeros.length; i++) {
      Sampler sampler = samplers.get(i);
      if (!toldOfZeros[i] && seemsUnplugged(sampler, last)) {
        toldOfZeros[i] = true;
        warnings.accept(zeros(sampler.wired));
      }
      SourceHealth health = sampler.health;
      if (senderRate != null) {
        tell(sampler, senderRate.judge(health.readings(), System.nanoTime()));
      }
      if (senderRate == null ? sampler.isAway() || sampler.source instanceof Sender : waiting) {
        // Polls are counted, so that a stall of the whole process is not blamed on a source.
        tell(
            sampler, silences.get(i).judge(health.readings() + health.faults(), 1e-9 * POLL_NANOS));
      }
      if (senderRate == null && !toldOfSpacing[i] && isSparse(sampler)) {
        toldOfSpacing[i] = true;
        warnings.accept(spacing(sampler));
      }
      if (sampler.source instanceof Sender sender) {
        for (String notice = sender.nextNotice(); notice != null; notice = sender.nextNotice()) {
          warnings.accept(sampler.wired.name() + ": " + notice);
        }
      }
    }
  }

  private void tell(Sampler sampler, @Nullable String rest) {
    if (rest != null) {
      warnings.accept(sampler.wired.name() + rest);
    }
  }

  /** Most reads must be slow, since a busy board makes any one of them seem so. */
  private boolean isCrowded() {
    long reads = sampled.get() - sampledBefore;
    long slow = crowded.get() - crowdedBefore;
    long lost = missed.get() - missedBefore;
    if (reads < MIN_READS) {
      return false;
    }
    sampledBefore += reads;
    crowdedBefore += slow;
    missedBefore += lost;
    return 2 * slow > reads && lost > TOLERATED_MISSES * reads;
  }

  /** Returns what the reads take of a tick, and what would help. */
  String slowness() {
    List<Sampler> inTick =
        samplers.stream()
            .filter(sampler -> !sampler.isAway() && sampler.health.readSeconds() > 0)
            .toList();
    double seconds = inTick.stream().mapToDouble(sampler -> sampler.health.readSeconds()).sum();
    List<String> cures = new ArrayList<>();
    cures.add(
        "Lower the rate to "
            + NumberText.rounded(
                CROWDED_SHARE / Math.max(seconds, 1 / rate), 2, RoundingMode.FLOOR));
    inTick.stream()
        .flatMap(sampler -> sampler.wired.settings().speedAdvice().stream())
        .distinct()
        .forEach(cures::add);
    return "A read of "
        + SettingsTable.list(inTick.stream().map(sampler -> sampler.wired.name()).toList(), "and")
        + " takes "
        + millis(seconds)
        + ", and the period is "
        + millis(1 / rate)
        + ", so ticks are missed. "
        + String.join(", or ", cures)
        + ".";
  }

  private boolean seemsUnplugged(Sampler sampler, boolean last) {
    long zeros = sampler.health.zeros();
    boolean lasting = zeros >= Math.max(3, ZERO_SECONDS * rate / sampler.wired.every());
    return (lasting || (last && zeros > 0 && zeros == sampler.health.readings()))
        && !sampler.wired.settings().zeroAdvice().isEmpty();
  }

  private static String zeros(WiredSource source) {
    Channel channel = source.channels().get(0);
    double sample = new Conversion(channel).applyAsDouble(0);
    String cure =
        Double.isFinite(sample) && !channel.sampling().missing().contains(sample + 0.0)
            ? " To ignore such readings, give "
                + channel.name()
                + " missing = ["
                + NumberText.exact(sample + 0.0)
                + "]."
            : "";
    return source.name()
        + ": every reading is exactly 0 V. "
        + source.settings().zeroAdvice()
        + cure;
  }

  private boolean isSparse(Sampler sampler) {
    SourceHealth health = sampler.health;
    return health.readings() >= 3
        && health.readingTicks() >= rate
        && health.faults() == 0
        && health.readingTicks()
            > TOLERATED_SPACING * sampler.wired.every() * (health.readings() - 1);
  }

  private String spacing(Sampler sampler) {
    double ticks = sampler.health.spacing();
    double readSeconds = 1e-9 * sampler.awayNanos();
    List<String> names = sampler.wired.channels().stream().map(Channel::name).toList();
    return sampler.wired.name()
        + " gives a new reading every "
        + millis(ticks / rate)
        + (readSeconds > ticks / rate / 2 ? " (a read takes " + millis(readSeconds) + ")" : "")
        + ", and the period is "
        + millis(1 / rate)
        + ". Give "
        + SettingsTable.list(names, "and")
        + " every = "
        + Math.max(Math.round(ticks), sampler.wired.every() + 1L)
        + ", or lower the rate.";
  }

  private static String millis(double seconds) {
    return NumberText.rounded(1000 * seconds, 3, RoundingMode.HALF_EVEN) + " ms";
  }
}
