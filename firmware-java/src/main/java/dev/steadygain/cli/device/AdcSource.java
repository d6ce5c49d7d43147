package dev.steadygain.cli.device;

import dev.steadygain.acquisition.Board;
import dev.steadygain.acquisition.Frontend;
import dev.steadygain.acquisition.SimulatedBoard;
import dev.steadygain.gains.Gains;
import java.util.function.Consumer;

/** Where samples come from: the values of {@code --adc}. */
enum AdcSource {
  REAL,
  SIM;

  /** The rate is the loop's, and the seed chooses a simulated signal. */
  Frontend open(Gains gains, double rate, long seed, Consumer<String> warnings) {
    if (this == REAL) {
      return Board.open(gains, rate, warnings);
    }
    SimulatedBoard board = new SimulatedBoard(gains, seed);
    board.check();
    return board;
  }
}
