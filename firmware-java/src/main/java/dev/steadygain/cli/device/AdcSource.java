package dev.steadygain.cli.device;

import dev.steadygain.acquisition.Board;
import dev.steadygain.acquisition.Frontend;
import dev.steadygain.acquisition.SimulatedBoard;
import dev.steadygain.gains.Gains;

/** Where samples come from: the values of {@code --adc}. */
enum AdcSource {
  REAL,
  SIM;

  /** The seed chooses a simulated signal. */
  Frontend open(Gains gains, long seed) {
    if (this == REAL) {
      return Board.open(gains);
    }
    SimulatedBoard board = new SimulatedBoard(gains, seed);
    board.check();
    return board;
  }
}
