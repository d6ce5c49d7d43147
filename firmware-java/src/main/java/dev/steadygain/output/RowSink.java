package dev.steadygain.output;

/** Takes each row on the loop's thread, and so should neither wait nor allocate. */
@FunctionalInterface
public interface RowSink {
  /** The row is filled again after this returns. */
  void accept(Row row);

  default RowSink andThen(RowSink next) {
    return row -> {
      accept(row);
      next.accept(row);
    };
  }
}
