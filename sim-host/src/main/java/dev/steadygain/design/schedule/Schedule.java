package dev.steadygain.design.schedule;

import dev.steadygain.gains.GainRow;
import java.util.List;

/**
 * A block's table of gains and errors over time.
 *
 * @param fromStart false where the filter must begin as it does after a gap
 * @param isProven whether the rows' covariances are upper bounds
 */
public record Schedule(
    List<GainRow> rows, boolean fromStart, boolean isProven, List<String> caveats) {}
