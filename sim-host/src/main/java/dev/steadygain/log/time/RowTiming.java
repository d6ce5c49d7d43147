package dev.steadygain.log.time;

import java.util.List;

/**
 * How a log's rows were put in time.
 *
 * @param stamped whether each row is at its own time, and not on a tick
 * @param sparse whether an empty cell is only a signal that has rows of its own
 * @param start the first row's time, in the column's unit
 * @param notes what the user should know of it
 */
public record RowTiming(
    Timebase timebase,
    Placement placement,
    boolean stamped,
    boolean sparse,
    double start,
    List<String> notes) {}
