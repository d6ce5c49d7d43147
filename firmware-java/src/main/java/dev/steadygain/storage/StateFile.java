package dev.steadygain.storage;

import dev.steadygain.error.InputException;
import dev.steadygain.filter.Filter;
import dev.steadygain.filter.FilterAccess;
import dev.steadygain.gains.Gains;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.function.Consumer;

/** The file of {@code --state}. It is replaced whole or not at all, and is locked throughout. */
public final class StateFile implements AutoCloseable {
  private static final int MAX_BYTES = 64 << 20;

  /** A Pi with no clock of its own boots at the time that it noted last, and notes it hourly. */
  private static final double UNKNOWN_SECONDS_AWAY = 3600;

  private final Path path;
  private final long gainsId;
  private final Consumer<String> warnings;
  private LockedFile file;

  /** Takes the file, which need not exist, and changes nothing in it yet. */
  public StateFile(Path path, Gains gains, Consumer<String> warnings) {
    this.warnings = warnings;
    gainsId = SavedState.idOf(gains);
    if (Files.exists(path) && !Files.isRegularFile(path)) {
      throw new InputException(path + " is not a plain file. Give --state the name of one.");
    }
    try {
      this.path = LockedFile.behindLink(path);
      file = LockedFile.open(this.path);
    } catch (IOException e) {
      throw LockedFile.refusal(e);
    }
  }

  /**
   * Has a fresh filter go on from the saved state, if there is one. One that is of no use is set
   * aside.
   *
   * @param epochMillis the time now
   */
  void resume(Filter filter, long epochMillis) {
    try {
      byte[] content = file.read(0, MAX_BYTES);
      SavedState saved = SavedState.decode(content).orElse(null);
      if (saved == null) {
        if (content.length > 0) {
          setAside("is damaged, or is no saved state");
        }
      } else if (saved.gainsId() != gainsId
          || saved.snapshot().length != FilterAccess.snapshotSize(filter)) {
        setAside("was saved with other gains, or by another release");
      } else {
        // The next step itself accounts for one period.
        double skipped = Math.max(0, secondsAway(saved, epochMillis) - 1 / filter.rate());
        FilterAccess.resume(filter, saved.snapshot(), skipped);
      }
    } catch (IOException e) {
      throw LockedFile.refusal(e);
    }
  }

  private double secondsAway(SavedState saved, long epochMillis) {
    if (epochMillis >= saved.epochMillis()) {
      return (epochMillis - saved.epochMillis()) / 1e3;
    }
    warnings.accept(
        path
            + " was saved later than this board's clock now reads, so the time away is unknown,"
            + " and is taken as an hour. Check the date.");
    return UNKNOWN_SECONDS_AWAY;
  }

  private void setAside(String reason) throws IOException {
    Path kept = Backup.keep(path);
    file.close();
    file = LockedFile.open(path);
    warnings.accept(
        path + " " + reason + ", so the filter starts afresh. The file is kept as " + kept + ".");
  }

  /** Returns once the snapshot is on the disk. */
  void save(double[] snapshot, long epochMillis) throws IOException {
    ByteBuffer bytes = ByteBuffer.wrap(new SavedState(gainsId, epochMillis, snapshot).encode());
    // One name for all drafts, so that kills leave no heap of them.
    Path draft = path.resolveSibling("." + path.getFileName() + ".tmp");
    LockedFile next = LockedFile.open(draft);
    try {
      FileChannel channel = next.channel().truncate(0);
      while (bytes.hasRemaining()) {
        channel.write(bytes);
      }
      channel.force(false);
      Files.move(draft, path, StandardCopyOption.ATOMIC_MOVE);
    } catch (IOException e) {
      next.close();
      Files.deleteIfExists(draft);
      throw e;
    }
    LockedFile old = file;
    file = next;
    old.close();
    LockedFile.syncFolderOf(path);
  }

  Path path() {
    return path;
  }

  /** A run that saved nothing leaves no file. */
  @Override
  public void close() {
    try (LockedFile last = file) {
      if (last.channel().size() == 0) {
        Files.deleteIfExists(path);
      }
    } catch (IOException e) {
      // An empty file does no harm, and any other has been synced.
    }
  }
}
