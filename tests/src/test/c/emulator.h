/*
 * An emulated bench: one ADC and one DAC behind /dev/spidev* and /dev/i2c-*, for LD_PRELOAD.
 * The EMU_* environment variables that set it up are listed in docs/hardware.md.
 */
#pragma once
#define _GNU_SOURCE
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#pragma GCC visibility push(hidden)

enum { ADC_CHANNELS = 8, DAC_CHANNELS = 2, MOST_FAULTS = 64 };

typedef enum { NO_FAULT, FAIL, SHORT, STUCK, GONE, RESET } Fault;

typedef struct Chip Chip;

/* A kind of chip. One on SPI has `clock`; one on I2C has `receive` and `send`. */
typedef struct {
  const char *name;
  int bits, channels;
  void (*reset)(Chip *);
  /* Takes the bit on MOSI, and returns the bit on MISO. */
  int (*clock)(Chip *, int mosi);
  void (*deselect)(Chip *);
  void (*receive)(Chip *, const uint8_t *, size_t);
  void (*send)(Chip *, uint8_t *, size_t);
} Model;

struct Chip {
  const Model *model;
  char path[32];
  int address;
  double vref;
  uint32_t spi_mode;

  struct { Fault kind; long first, last; } faults[MOST_FAULTS];
  int fault_count;
  long transfers;
  /* Rises when the device vanishes: descriptors from before stay dead. */
  int generation;

  /* SPI: clocks so far in this frame, and the bits shifted in and out. */
  int clocks;
  uint32_t shifted_in, shifted_out;

  /* ADS1x15. */
  double oscillator;
  uint16_t config, converting_with, result;
  int pointer;
  bool busy;
  int64_t done_at;
};

/* bench.c */
extern Chip adc, dac;
void bench_set_up(void);
const char *setting(const char *name, const char *fallback);
_Noreturn void refuse(const char *what, const char *value);
Fault next_fault(Chip *);
bool still_gone(Chip *);

/* analog.c */
void analog_set_up(void);
void begin_conversion(void);
long convert(int channel, double volts_per_code, long lowest, long highest);
void drive_output(int channel, int code, double volts);
void record(const char *event);

/* chips.c */
const Model *find_model(const char *name);
void ads_catch_up(Chip *);
void ads_configure(Chip *, uint16_t config);

#pragma GCC visibility pop
