/* Which chips are on the bench, and when they fail. */
#include "emulator.h"

#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

Chip chips[ROLES];

int64_t now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return time.tv_sec * INT64_C(1000000000) + time.tv_nsec;
}

const char *setting(const char *name, const char *fallback) {
  const char *value = getenv(name);
  return value && *value ? value : fallback;
}

void refuse(const char *what, const char *value) {
  fprintf(stderr, "emulator: %s: %s\n", what, value);
  _exit(99);
}

static const char *chip_setting(const char *role, const char *suffix, const char *fallback) {
  char name[64];
  snprintf(name, sizeof name, "EMU_%s%s", role, suffix);
  return setting(name, fallback);
}

/* Reads a list such as "fail@3,stuck@10-19,gone@50-". */
static void read_faults(Chip *chip, const char *text) {
  static const char *const names[] = {
      [FAIL] = "fail@", [SHORT] = "short@", [STUCK] = "stuck@", [LOW] = "low@",
      [GONE] = "gone@", [RESET] = "reset@"};
  while (*text) {
    Fault kind = RESET;
    while (kind != NO_FAULT && strncmp(text, names[kind], strlen(names[kind]))) kind--;
    if (kind == NO_FAULT || chip->fault_count == MOST_FAULTS) refuse("bad or too many faults", text);
    char *end;
    long first = strtol(text + strlen(names[kind]), &end, 10), last = first;
    if (*end == '-' && !(last = strtol(end + 1, &end, 10))) last = LONG_MAX;
    chip->faults[chip->fault_count].kind = kind;
    chip->faults[chip->fault_count].first = first;
    chip->faults[chip->fault_count++].last = last;
    text = *end == ',' ? end + 1 : end;
  }
}

static void set_up_chip(Chip *chip, const char *role, const char *select, const char *address) {
  const char *name = chip_setting(role, "", NULL);
  if (!name) return;
  if (!(chip->model = find_model(name))) refuse("unknown chip", name);
  if (chip->model->clock) {
    snprintf(chip->path, sizeof chip->path, "/dev/spidev%s.%s", chip_setting(role, "_BUS", "0"),
             chip_setting(role, "_SELECT", select));
  } else {
    snprintf(chip->path, sizeof chip->path, "/dev/i2c-%s", chip_setting(role, "_BUS", "1"));
    chip->address = strtol(chip_setting(role, "_SELECT", address), NULL, 0);
  }
  chip->vref = atof(chip_setting(role, "_VREF", "3.3"));
  chip->spi_mode = atoi(setting("EMU_SPI_MODE", "0"));
  chip->oscillator = atof(setting("EMU_OSCILLATOR", "1"));
  read_faults(chip, chip_setting(role, "_FAULTS", ""));
  chip->model->reset(chip);
}

void bench_set_up(void) {
  analog_set_up();
  set_up_chip(&chips[ADC], "ADC", "0", "0x48");
  set_up_chip(&chips[DAC], "DAC", "1", "0x60");
  set_up_chip(&chips[ADC2], "ADC2", "0", "0x48");
  set_up_chip(&chips[IMU], "IMU", "0", "0x68");
  set_up_chip(&chips[CELL], "CELL", "0", "0");
  const char *left = setting("EMU_ADS_CONFIG", NULL);
  if (left) ads_configure(&chips[ADC], strtol(left, NULL, 0));
}

static Fault fault_at(const Chip *chip, long transfer) {
  for (int i = 0; i < chip->fault_count; i++) {
    if (transfer >= chip->faults[i].first && transfer <= chip->faults[i].last) return chip->faults[i].kind;
  }
  return NO_FAULT;
}

/* Counts one transfer, and returns what goes wrong with it. */
Fault next_fault(Chip *chip) {
  Fault fault = fault_at(chip, ++chip->transfers);
  if (fault == GONE) chip->generation++;
  if (fault == GONE || fault == RESET) chip->model->reset(chip);
  return fault;
}

/* An attempt to open a vanished device counts as a transfer, or it would never come back. */
bool still_gone(Chip *chip) {
  return fault_at(chip, chip->transfers + 1) == GONE && next_fault(chip) == GONE;
}
