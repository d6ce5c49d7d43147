/* The MPU-6050 and MPU-6500, from their register maps. Each starts asleep. */
#include "emulator.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
  SMPLRT_DIV = 0x19, CONFIG = 0x1A, GYRO_CONFIG = 0x1B, ACCEL_CONFIG = 0x1C, INT_ENABLE = 0x38, INT_STATUS = 0x3A,
  ACCEL_OUT = 0x3B, TEMP_OUT = 0x41, GYRO_OUT = 0x43, LAST_OUT = 0x48, PWR_MGMT_1 = 0x6B, WHO_AM_I = 0x75,
  DEVICE_RESET = 0x80, SLEEP = 0x40, DATA_RDY = 1, POWER_UP_NANOS = 30000000, GYRO_START_NANOS = 30000000,
};

/* A row is accel x, y and z in m/s², gyro x, y and z in rad/s, and °C. */
static double (*rows)[ADC_CHANNELS];
static size_t row_count;

static void add_row(const char *text) {
  if (!(rows = realloc(rows, (row_count + 1) * sizeof *rows))) refuse("out of memory", "the motion is too long");
  memset(rows[row_count], 0, sizeof *rows);
  row_count += read_row(text, rows[row_count]) > 0;
}

static void load_motion(void) {
  const char *path = setting("EMU_IMU_FILE", NULL);
  FILE *file = path ? fopen(path, "re") : NULL;
  if (path && !file) refuse("cannot read", path);
  for (char line[1024]; file && fgets(line, sizeof line, file);) add_row(line);
  if (file) fclose(file);
  if (!row_count) add_row(setting("EMU_IMU_MOTION", "0,0,9.80665,0,0,0,25"));
}

static bool is_6050(const Chip *chip) {
  return !strcmp(chip->model->name, "mpu6050");
}

void mpu_reset(Chip *chip) {
  if (!rows) load_motion();
  memset(chip->registers, 0, sizeof chip->registers);
  chip->registers[PWR_MGMT_1] = SLEEP;
  chip->registers[WHO_AM_I] = strtol(setting("EMU_IMU_IDENTITY", is_6050(chip) ? "0x68" : "0x70"), NULL, 0);
  /* The bench itself has been on for long. */
  chip->powered_at = chip->transfers ? now() + POWER_UP_NANOS : 0;
}

static void store(Chip *chip, int address, double code) {
  int16_t word = fmax(-32768, fmin(32767, round(code)));
  chip->registers[address] = word >> 8;
  chip->registers[address + 1] = word;
}

static void catch_up(Chip *chip) {
  uint8_t *registers = chip->registers;
  int64_t time = now();
  if (registers[PWR_MGMT_1] & SLEEP || time < chip->done_at) return;
  int filter = registers[CONFIG] & 7;
  int64_t period = 1e9 * (1 + registers[SMPLRT_DIV]) / ((filter == 0 || filter == 7 ? 8000 : 1000) * chip->oscillator);
  int64_t sampled_at = time - (time - chip->done_at) % period;
  chip->done_at = sampled_at + period;
  size_t index = 1e-9 * (sampled_at - chip->woke_at) * atof(setting("EMU_IMU_FILE_RATE", "1000"));
  const double *row = rows[index < row_count ? index : row_count - 1];
  bool spun_up = sampled_at - chip->woke_at >= GYRO_START_NANOS;
  for (int axis = 0; axis < 3; axis++) {
    store(chip, ACCEL_OUT + 2 * axis, row[axis] / 9.80665 * (16384 >> (registers[ACCEL_CONFIG] >> 3 & 3)));
    double degrees = row[3 + axis] * 180 / M_PI;
    store(chip, GYRO_OUT + 2 * axis, spun_up ? degrees * 32768 / (250 << (registers[GYRO_CONFIG] >> 3 & 3)) : 12345);
  }
  store(chip, TEMP_OUT, is_6050(chip) ? (row[6] - 36.53) * 340 : (row[6] - 21) * 333.87);
  registers[INT_STATUS] |= registers[INT_ENABLE] & DATA_RDY;
}

/* Asleep, the chip takes no setting but the one that wakes it. */
static void write_register(Chip *chip, int address, uint8_t value) {
  bool asleep = chip->registers[PWR_MGMT_1] & SLEEP;
  bool read_only = address == WHO_AM_I || (address >= INT_STATUS && address <= LAST_OUT);
  if (now() < chip->powered_at || read_only || (asleep && address != PWR_MGMT_1)) return;
  chip->registers[address] = value;
  if (address == PWR_MGMT_1 && asleep) chip->done_at = (chip->woke_at = now()) + 1000000;
  if (address == PWR_MGMT_1 && value & DEVICE_RESET) mpu_reset(chip);
}

void mpu_receive(Chip *chip, const uint8_t *data, size_t length) {
  catch_up(chip);
  if (length >= 1) chip->pointer = data[0];
  for (size_t i = 1; i < length; i++) write_register(chip, chip->pointer++ & 0x7F, data[i]);
}

void mpu_send(Chip *chip, uint8_t *data, size_t length) {
  catch_up(chip);
  for (size_t i = 0; i < length; i++) {
    int address = chip->pointer++ & 0x7F;
    data[i] = chip->registers[address];
    if (address == INT_STATUS) chip->registers[address] = 0;
  }
}
