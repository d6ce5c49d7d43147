/*
 * An emulated bench: converters and sensors behind /dev/spidev* and /dev/i2c-*, for LD_PRELOAD.
 * The EMU_* environment variables that set it up are listed in docs/hardware.md.
 */
#pragma once
#define _GNU_SOURCE
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#pragma GCC visibility push(hidden)

enum { ADC_CHANNELS = 8, DAC_CHANNELS = 2, MOST_FAULTS = 64, GROUND = -1 };

typedef enum { NO_FAULT, FAIL, SHORT, STUCK, LOW, GONE, RESET } Fault;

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

  /* HX711. `clocks` counts the pulses since the result became ready. */
  uint32_t speed_hz;
  int gain, unsettled, high_bits;
  long conversions;
  bool pin_high, dout;

  /* MPU-6050. */
  uint8_t registers[128];
  int64_t powered_at, woke_at;

  /* ADS1x15. The others share the oscillator, the pointer and the time of the next result. */
  double oscillator;
  uint16_t config, converting_with, result;
  int pointer;
  bool busy;
  int64_t done_at;
};

/* bench.c */
enum { ADC, DAC, ADC2, IMU, CELL, ROLES };
extern Chip chips[ROLES];
int64_t now(void);
void bench_set_up(void);
const char *setting(const char *name, const char *fallback);
_Noreturn void refuse(const char *what, const char *value);
Fault next_fault(Chip *);
bool still_gone(Chip *);

/* analog.c */
void analog_set_up(void);
void begin_conversion(void);
long convert(int positive, int negative, double volts_per_code, long lowest, long highest);
int read_row(const char *text, double *row);
void drive_output(int channel, int code, double volts);
void record(const char *event);

/* chips.c */
const Model *find_model(const char *name);
void ads_catch_up(Chip *);
void ads_configure(Chip *, uint16_t config);

/* hx711.c */
void hx711_reset(Chip *);
int hx711_clock(Chip *, int mosi);
void hx711_deselect(Chip *);

/* mpu6050.c */
void mpu_reset(Chip *);
void mpu_receive(Chip *, const uint8_t *, size_t);
void mpu_send(Chip *, uint8_t *, size_t);

#pragma GCC visibility pop
