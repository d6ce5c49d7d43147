package dev.steadygain.report;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class DecimatorTest {
  private final Decimator decimator = new Decimator();

  @Test
  void keepsAShortSeriesExactly() {
    double[] x = IntStream.range(0, Decimator.BUCKETS).asDoubleStream().toArray();
    double[] y = Arrays.stream(x).map(t -> t % 7 == 3 ? Double.NaN : Math.sin(t)).toArray();
    for (int i = 0; i < x.length; i++) {
      decimator.add(x[i], y[i]);
    }
    assertThat(Arrays.equals(decimator.curve().x(), x)).isTrue();
    assertThat(Arrays.equals(decimator.curve().y(), y)).isTrue();
  }

  @Test
  void tenMillionRowsKeepTheirSpikesAndGapsWithoutAllocating() {
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    long before = threads.getCurrentThreadAllocatedBytes();
    for (int i = 0; i < 10_000_000; i++) {
      double usual = i > 5_000_000 && i < 5_100_000 ? Double.NaN : i % 3;
      decimator.add(i, i == 17 ? 90 : i == 7_654_321 ? -40 : usual);
    }
    assertThat(threads.getCurrentThreadAllocatedBytes() - before).isLessThan(100_000);

    Curve curve = decimator.curve();
    assertThat(curve.x()).isSorted().hasSizeBetween(Decimator.BUCKETS, 2 * Decimator.BUCKETS);
    assertThat(curve.within(17, 17)).containsExactly(90.0);
    assertThat(curve.within(7_654_321, 7_654_321)).containsExactly(-40.0);
    assertThat(curve.within(5_010_000, 5_090_000)).containsOnly(Double.NaN);
  }

  @Test
  void envelopesEncloseEveryRow() {
    for (int i = 0; i < 4 * Decimator.BUCKETS; i++) {
      decimator.add(i, i);
    }
    assertThat(decimator.lowerEnvelope().y()).startsWith(0, 4, 8);
    assertThat(decimator.upperEnvelope().y()).startsWith(3, 7, 11);
    assertThat(decimator.upperEnvelope().x()).endsWith(4 * Decimator.BUCKETS - 1);
  }
}
