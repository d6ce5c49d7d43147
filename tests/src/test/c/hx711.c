/* The HX711, pulse by pulse, with PD_SCK on MOSI and DOUT on MISO. */
#include "emulator.h"

#include <math.h>
#include <stdlib.h>

enum { DATA_PULSES = 24, SETTLING_CONVERSIONS = 4, POWER_DOWN_MICROS = 60 };

static int64_t period(const Chip *chip) {
  return 1e9 / (atof(setting("EMU_CELL_RATE", "80")) * chip->oscillator);
}

void hx711_reset(Chip *chip) {
  chip->gain = 128;
  chip->unsettled = SETTLING_CONVERSIONS;
  chip->clocks = 0;
  chip->dout = true;
  chip->done_at = now() + period(chip);
}

/* The pulses after the last result choose the gain, and a change takes four conversions to settle. */
static void finish_conversion(Chip *chip) {
  static const int gains[] = {128, 32, 64};
  int extra = chip->clocks - DATA_PULSES;
  /* More than 27 are an error, which here shows as a wrong gain. */
  if (extra > 3 || (extra > 0 && gains[extra - 1] != chip->gain)) {
    chip->gain = extra > 3 ? 16 : gains[extra - 1];
    chip->unsettled = SETTLING_CONVERSIONS;
  }
  double signal = atof(setting("EMU_CELL_COUNTS", "0")) + atof(setting("EMU_CELL_STEP", "0")) * chip->conversions++;
  double counts = signal * chip->gain / 128 / (1 + chip->unsettled);
  chip->unsettled -= chip->unsettled > 0;
  chip->shifted_out = (int32_t)fmax(-0x800000, fmin(0x7FFFFF, round(counts)));
  chip->clocks = 0;
  chip->dout = false;
}

int hx711_clock(Chip *chip, int mosi) {
  /* A real transfer is over within microseconds, so time stands still during this one. */
  for (int64_t time = chip->busy ? 0 : now(); !chip->busy && chip->done_at <= time; chip->done_at += period(chip)) {
    finish_conversion(chip);
  }
  chip->busy = true;
  /* DOUT follows a rising edge late, so the high half of a pulse still shows the bit before. */
  int miso = chip->dout;
  if (mosi && !chip->pin_high && (chip->clocks > 0 || !chip->dout)) {
    chip->clocks++;
    chip->dout = chip->clocks > DATA_PULSES || chip->shifted_out >> (DATA_PULSES - chip->clocks) & 1;
  }
  chip->pin_high = mosi;
  chip->high_bits = mosi ? chip->high_bits + 1 : 0;
  if (chip->speed_hz && 1e6 * chip->high_bits / chip->speed_hz >= POWER_DOWN_MICROS) hx711_reset(chip);
  return miso;
}

/* The chip has no chip select. MOSI keeps its last level, and if that is high it powers down. */
void hx711_deselect(Chip *chip) {
  chip->busy = false;
  if (chip->pin_high) hx711_reset(chip);
}
