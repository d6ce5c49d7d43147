package dev.steadygain.output;

import dev.steadygain.storage.Backup;
import dev.steadygain.storage.DiskSync;
import dev.steadygain.storage.LockedFile;
import java.io.File;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Rows for a plain file, which is locked, synced, and opened again if someone takes it away. What
 * the file held is joined, replaced, rotated or kept as a backup, according to what that is.
 */
final class FileRecording implements Recording {
  private static final int PAGE_BYTES = 4096;

  /** No file has it, so after a step that failed halfway the next rows begin again. */
  private static final long UNKNOWN_SIZE = -1;

  private final Path path;

  /** The same, in the form that gives a length without garbage. */
  private final File named;

  private final @Nullable Rotation rotation;
  private final Consumer<String> warnings;
  private final boolean created;
  private final DiskSync disk;
  private boolean begun;
  private long size;

  FileRecording(Path path, @Nullable Rotation rotation, Consumer<String> warnings)
      throws IOException {
    this.path = path;
    this.rotation = rotation;
    this.warnings = warnings;
    named = path.toFile();
    created = !Files.exists(path);
    disk = new DiskSync(path, LockedFile.open(path), warnings);
    size = named.length();
  }

  @Override
  public String name() {
    return path.toString();
  }

  @Override
  public boolean fits(int bytes, RowFormat format) {
    return rotation == null || Math.max(size, format.headerBytes()) + bytes <= rotation.maxBytes();
  }

  @Override
  public void append(ByteBuffer rows, RowFormat format) throws IOException {
    boolean disturbed = named.length() != size || (size == 0 && !named.exists());
    if (disturbed) {

      boolean hadRows = begun && size > 0;
      size = UNKNOWN_SIZE;
      // Closing it after the same file was opened again would drop the new lock.
      disk.file().close();
      disk.replace(LockedFile.open(path));
      if (hadRows) {
        warnings.accept(path + " was removed or changed by another program, and is open again.");
      }
    }
    if (disturbed || !begun) {
      takeOver(format);
      begun = true;
    }
    if (rotation != null && size > format.headerBytes() && !fits(rows.remaining(), format)) {
      rotation.shift(path, warnings);
      startAfresh();
    }
    if (size == 0) {
      write(ByteBuffer.wrap(format.header()));
    }
    write(rows);
  }

  /** Leaves the file empty, or ending in a whole row of these columns. */
  private void takeOver(RowFormat format) throws IOException {
    size = UNKNOWN_SIZE;
    byte[] head = disk.file().read(0, RecordingHeader.MAX_BYTES);
    String columns = RecordingHeader.columnsOf(head);
    if (isPartOf(format.header(), head)) {
      cutTo(0);
    } else if (columns.equals(format.columns())) {
      cutTo(rotation == null && !begun ? 0 : endOfLastLine());
    } else if (rotation != null && !columns.isEmpty()) {
      Path earlier = rotation.shift(path, warnings);
      warnings.accept(path + " had other columns, so its rows are now in " + earlier + ".");
      startAfresh();
    } else {
      warnings.accept(Backup.keepForeign(path));
      startAfresh();
    }
  }

  /** A power cut may leave the start of a header, and NULs where the rest should be. */
  private boolean isPartOf(byte[] header, byte[] head) throws IOException {
    int end = head.length;
    while (end > 0 && head[end - 1] == 0) {
      end--;
    }
    return head.length == disk.file().channel().size()
        && end <= header.length
        && Arrays.equals(head, 0, end, header, 0, end);
  }

  private long endOfLastLine() throws IOException {
    for (long end = disk.file().channel().size(); end > 0; end -= PAGE_BYTES) {
      long start = Math.max(0, end - PAGE_BYTES);
      byte[] page = disk.file().read(start, (int) (end - start));
      for (int i = page.length; i > 0; i--) {
        if (page[i - 1] == '\n') {
          return start + i;
        }
      }
    }
    return 0;
  }

  private void cutTo(long length) throws IOException {
    disk.file().channel().truncate(length);
    size = length;
  }

  private void startAfresh() throws IOException {
    disk.replace(LockedFile.open(path));
    size = 0;
  }

  /** If the disk fills midway, that part is taken back. */
  private void write(ByteBuffer bytes) throws IOException {
    FileChannel channel = disk.file().channel();
    try {
      while (bytes.hasRemaining()) {
        channel.write(bytes, size + bytes.position());
      }
    } catch (IOException e) {
      channel.truncate(size);
      throw e;
    }
    size += bytes.limit();
    disk.noteGrowth();
  }

  @Override
  public void close() throws IOException {
    try (disk) {
      if (created && !begun && named.length() == 0) {
        Files.deleteIfExists(path);
      }
    }
  }
}
