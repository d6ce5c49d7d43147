/* The chips, as their data sheets describe them on the wire. */
#include "emulator.h"

#include <math.h>
#include <string.h>

static void end_frame(Chip *chip) {
  chip->clocks = 0;
  chip->shifted_in = 0;
}

/*
 * MCP3x0x. After the start bit come the single-ended bit, three of the channel, a clock for
 * sampling, the null bit and the code. Until the null bit MISO floats, and here it floats high.
 */
static int mcp3x0x_clock(Chip *chip, int mosi) {
  enum { LAST_COMMAND_CLOCK = 5, NULL_CLOCK = 7 };
  if (chip->clocks == 0 && !mosi) return 1;
  int clock = ++chip->clocks, bits = chip->model->bits;
  if (clock <= LAST_COMMAND_CLOCK) chip->shifted_in = chip->shifted_in << 1 | mosi;
  if (clock == LAST_COMMAND_CLOCK) {
    bool single_ended = chip->shifted_in & 8;
    int channel = chip->shifted_in & (chip->model->channels - 1);
    begin_conversion();
    chip->shifted_out = convert(channel, single_ended ? GROUND : channel ^ 1, chip->vref / (1 << bits), 0, (1 << bits) - 1);
  }
  if (clock < NULL_CLOCK) return 1;
  int bit = bits - (clock - NULL_CLOCK);
  /* Given more clocks, the chip sends the code again, lowest bit first. */
  return bit > -bits ? chip->shifted_out >> (bit < 0 ? -bit : bit) & 1 : 0;
}

/* MCP4x22. The first 16 bits take effect when chip select rises; fewer are dropped. */
static int mcp4x22_clock(Chip *chip, int mosi) {
  if (chip->clocks++ < 16) chip->shifted_in = chip->shifted_in << 1 | mosi;
  return 1;
}

static void mcp4x22_deselect(Chip *chip) {
  if (chip->clocks >= 16) {
    uint32_t word = chip->shifted_in;
    double reference = strcmp(chip->model->name, "mcp4822") ? chip->vref : 2.048;
    double gain = !(word & 0x1000) ? 0 : word & 0x2000 ? 1 : 2;
    drive_output(word >> 15, word & 0xFFF, (word & 0xFFF) * (gain * reference / 4096));
  }
  end_frame(chip);
}

static void dac_reset(Chip *chip) {
  end_frame(chip);
  for (int channel = 0; chip->transfers && channel < chip->model->channels; channel++) drive_output(channel, 0, 0);
}

static void mcp4725_receive(Chip *chip, const uint8_t *data, size_t length) {
  while (length >= 2) {
    bool fast = data[0] < 0x40;
    if (!fast && length < 3) return;
    int code = fast ? (data[0] & 15) << 8 | data[1] : data[1] << 4 | data[2] >> 4;
    bool powered_down = data[0] & (fast ? 0x30 : 0x06);
    if (data[0] >> 5 == 3) record("eeprom");
    drive_output(0, code, powered_down ? 0 : code * (chip->vref / 4096));
    data += fast ? 2 : 3;
    length -= fast ? 2 : 3;
  }
}

static void mcp4725_send(Chip *chip, uint8_t *data, size_t length) {
  (void)chip;
  for (size_t i = 0; i < length; i++) data[i] = i == 0 ? 0xC0 : 0;
}

/* ADS1x15. A conversion runs in real time, and ends with the settings that it began with. */
enum { ADS_START = 0x8000, ADS_SINGLE_SHOT = 0x100, ADS_WAKE_NANOS = 25000 };

static void ads_begin(Chip *chip, int64_t time) {
  static const int ads1015[] = {128, 250, 490, 920, 1600, 2400, 3300, 3300};
  static const int ads1115[] = {8, 16, 32, 64, 128, 250, 475, 860};
  int rate = (chip->model->bits == 12 ? ads1015 : ads1115)[chip->config >> 5 & 7];
  begin_conversion();
  chip->converting_with = chip->config;
  chip->done_at = time + (int64_t)(1e9 / (rate * chip->oscillator));
  chip->busy = true;
}

static void ads_finish(Chip *chip) {
  static const double ranges[] = {6.144, 4.096, 2.048, 1.024, 0.512, 0.256, 0.256, 0.256};
  int bits = chip->model->bits, mux = chip->converting_with >> 12 & 7;
  double half = 1 << (bits - 1), step = ranges[chip->converting_with >> 9 & 7] / half;
  /* The pins clamp a diode's drop below ground, and at the supply. */
  long lowest = fmax(-half, round((mux < 4 ? -chip->vref : -0.3) / step));
  long highest = fmin(half - 1, round(chip->vref / step));
  static const int positive[] = {0, 0, 1, 2, 0, 1, 2, 3}, negative[] = {1, 3, 3, 3, GROUND, GROUND, GROUND, GROUND};
  chip->result = convert(positive[mux], negative[mux], step, lowest, highest) * (1 << (16 - bits));
  chip->busy = false;
}

void ads_catch_up(Chip *chip) {
  for (int64_t time = chip->busy ? now() : 0; chip->busy && chip->done_at <= time;) {
    ads_finish(chip);
    if (!(chip->config & ADS_SINGLE_SHOT)) ads_begin(chip, chip->done_at);
  }
}

void ads_configure(Chip *chip, uint16_t config) {
  chip->config = config & ~ADS_START;
  if (!chip->busy && (config & ADS_START || !(config & ADS_SINGLE_SHOT))) ads_begin(chip, now() + ADS_WAKE_NANOS);
}

static void ads_reset(Chip *chip) {
  chip->config = 0x0583;
  chip->result = 0;
  chip->pointer = 0;
  chip->busy = false;
}

static void ads_receive(Chip *chip, const uint8_t *data, size_t length) {
  ads_catch_up(chip);
  if (length >= 1) chip->pointer = data[0] & 3;
  if (length >= 3 && chip->pointer == 1) ads_configure(chip, data[1] << 8 | data[2]);
}

static void ads_send(Chip *chip, uint8_t *data, size_t length) {
  ads_catch_up(chip);
  uint16_t registers[] = {chip->result, chip->config | (chip->busy ? 0 : ADS_START), 0x8000, 0x7FFF};
  for (size_t i = 0; i < length; i++) data[i] = registers[chip->pointer] >> (i % 2 ? 0 : 8);
}

static const Model models[] = {
    {"mcp3004", 10, 4, end_frame, mcp3x0x_clock, end_frame, NULL, NULL},
    {"mcp3008", 10, 8, end_frame, mcp3x0x_clock, end_frame, NULL, NULL},
    {"mcp3204", 12, 4, end_frame, mcp3x0x_clock, end_frame, NULL, NULL},
    {"mcp3208", 12, 8, end_frame, mcp3x0x_clock, end_frame, NULL, NULL},
    {"mcp4822", 12, 2, dac_reset, mcp4x22_clock, mcp4x22_deselect, NULL, NULL},
    {"mcp4922", 12, 2, dac_reset, mcp4x22_clock, mcp4x22_deselect, NULL, NULL},
    {"mcp4725", 12, 1, dac_reset, NULL, NULL, mcp4725_receive, mcp4725_send},
    {"ads1015", 12, 4, ads_reset, NULL, NULL, ads_receive, ads_send},
    {"ads1115", 16, 4, ads_reset, NULL, NULL, ads_receive, ads_send},
    {"hx711", 24, 1, hx711_reset, hx711_clock, hx711_deselect, NULL, NULL},
    {"mpu6050", 16, 7, mpu_reset, NULL, NULL, mpu_receive, mpu_send},
    {"mpu6500", 16, 7, mpu_reset, NULL, NULL, mpu_receive, mpu_send},
};

const Model *find_model(const char *name) {
  for (size_t i = 0; i < sizeof models / sizeof *models; i++) {
    if (!strcmp(models[i].name, name)) return &models[i];
  }
  return NULL;
}
