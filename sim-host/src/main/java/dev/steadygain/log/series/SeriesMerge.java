package dev.steadygain.log.series;

import dev.steadygain.log.table.LogRow;
import dev.steadygain.log.time.RowSource;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;

/**
 * Puts in order of time the rows of series that a log lists one after another, as Home Assistant
 * and InfluxDB export them. The rows wait in temporary files, one for each signal.
 */
public final class SeriesMerge implements RowSource, Closeable {
  private final RowSource source;
  private final List<Spool> spools = new ArrayList<>();

  /** One signal's readings. */
  private static final class Spool {
    final FileChannel file =
        FileChannel.open(
            Files.createTempFile("steadygain", ".rows"),
            StandardOpenOption.READ,
            StandardOpenOption.WRITE,
            StandardOpenOption.DELETE_ON_CLOSE);
    final DataOutputStream out =
        new DataOutputStream(new BufferedOutputStream(Channels.newOutputStream(file)));
    final DataInputStream in =
        new DataInputStream(new BufferedInputStream(Channels.newInputStream(file)));
    long left;
    double time;

    Spool() throws IOException {}

    void add(LogRow row, int signal) throws IOException {
      out.writeDouble(row.time);
      out.writeDouble(row.values[signal]);
      out.writeLong(row.line);
      left++;
    }

    void rewind() throws IOException {
      out.flush();
      file.position(0);
      peek();
    }

    void takeInto(LogRow row, int signal) throws IOException {
      row.values[signal] = in.readDouble();
      row.line = in.readLong();
      left--;
      peek();
    }

    private void peek() throws IOException {
      time = left > 0 ? in.readDouble() : Double.POSITIVE_INFINITY;
    }
  }

  /** The source's rows must all have a time. */
  public SeriesMerge(RowSource source) {
    this.source = source;
  }

  @Override
  public boolean next(LogRow row, boolean onlyIfAtHand) throws IOException {
    if (spools.isEmpty()) {
      readAll(row);
    }
    row.time = Double.POSITIVE_INFINITY;
    for (int i = 0; i < spools.size(); i++) {
      row.time = Math.min(row.time, spools.get(i).time);
    }
    if (row.time == Double.POSITIVE_INFINITY) {
      return false;
    }
    for (int i = 0; i < spools.size(); i++) {
      row.given[i] = spools.get(i).time == row.time;
      row.values[i] = Double.NaN;
      if (row.given[i]) {
        spools.get(i).takeInto(row, i);
      }
    }
    row.status = "";
    row.afterHeader = false;
    return true;
  }

  private void readAll(LogRow row) throws IOException {
    while (spools.size() < row.values.length) {
      spools.add(new Spool());
    }
    while (source.next(row, false)) {
      for (int i = 0; i < spools.size(); i++) {
        if (row.given[i]) {
          spools.get(i).add(row, i);
        }
      }
    }
    for (Spool spool : spools) {
      spool.rewind();
    }
  }

  @Override
  public void close() throws IOException {
    for (Spool spool : spools) {
      spool.file.close();
    }
  }
}
