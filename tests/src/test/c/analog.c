/* The analog side: signals, noise, the wires from the DAC to the ADC, and the DAC's record. */
#include "emulator.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static struct {
  double constant;
  double *played;
  size_t length, capacity, next;
  /* pin = signal_gain·signal + dac_gain·output + offset */
  int output;
  double signal_gain, dac_gain, offset;
} pins[ADC_CHANNELS];

static double outputs[DAC_CHANNELS], held_outputs[DAC_CHANNELS];
static bool playing_codes;
static double noise_sd;
static uint64_t random_state;
static FILE *dac_log;

/* Reads up to ADC_CHANNELS numbers, separated by commas or blanks. */
int read_row(const char *text, double *row) {
  int count = 0;
  for (char *end; count < ADC_CHANNELS; text = end + strspn(end, ", \t")) {
    row[count] = strtod(text, &end);
    if (end == text) break;
    count++;
  }
  return count;
}

static void append(int channel, double value) {
  __typeof__(pins[0]) *pin = &pins[channel];
  if (pin->length == pin->capacity) {
    pin->capacity = 2 * pin->capacity + 1024;
    pin->played = realloc(pin->played, pin->capacity * sizeof(double));
    if (!pin->played) refuse("out of memory", "the file to play is too long");
  }
  pin->played[pin->length++] = value;
}

/* Column k feeds channel k, and a lone column feeds every channel. Headers are skipped. */
static void load(const char *path) {
  FILE *file = fopen(path, "re");
  if (!file) refuse("cannot read", path);
  char line[1024];
  double row[ADC_CHANNELS];
  int widest = 0;
  while (fgets(line, sizeof line, file)) {
    int count = read_row(line, row);
    for (int channel = 0; channel < count; channel++) append(channel, row[channel]);
    if (count > widest) widest = count;
  }
  fclose(file);
  if (!widest) refuse("no numbers in", path);
  for (int channel = 1; widest == 1 && channel < ADC_CHANNELS; channel++) {
    pins[channel].played = pins[0].played;
    pins[channel].length = pins[0].length;
  }
}

/* Reads a list of OUTPUT:CHANNEL[:GAIN[:OFFSET]]. */
static void connect_pins(const char *text, bool subtracts) {
  while (*text) {
    unsigned output, channel;
    double gain = 1, offset = 0;
    if (sscanf(text, "%u:%u:%lf:%lf", &output, &channel, &gain, &offset) < 2 || output >= DAC_CHANNELS ||
        channel >= ADC_CHANNELS) {
      refuse("bad wiring", text);
    }
    pins[channel].output = output;
    pins[channel].signal_gain = subtracts ? gain : 0;
    pins[channel].dac_gain = subtracts ? -gain : gain;
    pins[channel].offset = offset;
    text += strcspn(text, ",");
    text += *text == ',';
  }
}

void analog_set_up(void) {
  double row[ADC_CHANNELS];
  int count = read_row(setting("EMU_VOLTS", ""), row);
  for (int channel = 0; channel < ADC_CHANNELS; channel++) {
    pins[channel].constant = channel < count ? row[channel] : 0;
    pins[channel].signal_gain = 1;
  }
  const char *codes = setting("EMU_CODES_FILE", NULL);
  const char *played = setting("EMU_VOLTS_FILE", codes);
  if (played) load(played);
  playing_codes = codes && played == codes;
  noise_sd = atof(setting("EMU_NOISE", "0"));
  random_state = strtoull(setting("EMU_SEED", "1"), NULL, 0);
  connect_pins(setting("EMU_WIRES", ""), false);
  connect_pins(setting("EMU_STAGES", ""), true);
  const char *log = setting("EMU_DAC_LOG", NULL);
  if (log && !(dac_log = fopen(log, "we"))) refuse("cannot write", log);
  if (dac_log) setlinebuf(dac_log);
}

/* SplitMix64, on (0, 1]. */
static double uniform(void) {
  uint64_t z = random_state += 0x9E3779B97F4A7C15u;
  z = (z ^ z >> 30) * 0xBF58476D1CE4E5B9u;
  z = (z ^ z >> 27) * 0x94D049BB133111EBu;
  return (((z ^ z >> 31) >> 11) + 1) * 0x1p-53;
}

static double gaussian(void) {
  double radius = sqrt(-2 * log(uniform()));
  return radius * cos(2 * M_PI * uniform());
}

/* A conversion sees the DAC as it was at its start, which is the worst that a real chip can do. */
void begin_conversion(void) {
  memcpy(held_outputs, outputs, sizeof outputs);
}

/* A file that has run out holds its last value. */
static double pin_volts(int channel, double volts_per_code) {
  if (channel == GROUND) return 0;
  __typeof__(pins[0]) *pin = &pins[channel];
  double signal = pin->constant;
  if (pin->length) {
    signal = pin->played[pin->next] * (playing_codes ? volts_per_code : 1);
    pin->next += pin->next + 1 < pin->length;
  }
  return pin->signal_gain * signal + pin->dac_gain * held_outputs[pin->output] + pin->offset;
}

/* Ends that conversion. */
long convert(int positive, int negative, double volts_per_code, long lowest, long highest) {
  double volts = pin_volts(positive, volts_per_code) - pin_volts(negative, volts_per_code);
  if (noise_sd > 0) volts += noise_sd * gaussian();
  return fmax(lowest, fmin(highest, floor(volts / volts_per_code + 0.5)));
}

void drive_output(int channel, int code, double volts) {
  ads_catch_up(&chips[ADC]);
  outputs[channel] = volts;
  if (dac_log) fprintf(dac_log, "%d,%d,%.17g\n", channel, code, volts);
}

void record(const char *event) {
  if (dac_log) fprintf(dac_log, "%s\n", event);
}
