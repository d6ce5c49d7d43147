/* The kernel's side: spidev and i2c-dev, in place of the C library's calls. */
#include "emulator.h"

#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <linux/i2c-dev.h>
#include <linux/i2c.h>
#include <linux/spi/spidev.h>
#include <pthread.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <unistd.h>

/* The C library's own function of this name. */
#define REAL(name)                              \
  ({                                            \
    static __typeof__(name) *real;              \
    if (!real) real = dlsym(RTLD_NEXT, #name);  \
    real;                                       \
  })

enum { MOST_DESCRIPTORS = 4096 };

typedef struct {
  /* The first chip on this path. An I2C bus may hold several. */
  Chip *chip;
  int generations[ROLES], address;
} Handle;

static Handle handles[MOST_DESCRIPTORS];
static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static pthread_once_t once = PTHREAD_ONCE_INIT;

static int fail(int error) {
  errno = error;
  return -1;
}

static Handle *handle_of(int descriptor) {
  return descriptor >= 0 && descriptor < MOST_DESCRIPTORS && handles[descriptor].chip ? &handles[descriptor] : NULL;
}

/* Every bus is taken over, so a test on a real board never reaches its hardware. */
static bool is_bus(const char *path) {
  return !strncmp(path, "/dev/spidev", 11) || !strncmp(path, "/dev/i2c-", 9);
}

static Chip *chip_at(const char *path) {
  pthread_once(&once, bench_set_up);
  for (Chip *chip = chips; chip < chips + ROLES; chip++) {
    if (!strcmp(path, chip->path)) return chip;
  }
  return NULL;
}

static int open_bus(const char *path) {
  Chip *chip = chip_at(path);
  pthread_mutex_lock(&lock);
  bool gone = !chip;
  Handle handle = {.chip = chip};
  for (int role = 0; role < ROLES; role++) {
    gone = gone || (!strcmp(path, chips[role].path) && still_gone(&chips[role]));
    handle.generations[role] = chips[role].generation;
  }
  pthread_mutex_unlock(&lock);
  if (gone) return fail(ENOENT);
  if (setting("EMU_NO_PERMISSION", NULL)) return fail(EACCES);
  int descriptor = REAL(open)("/dev/null", O_RDWR | O_CLOEXEC);
  if (descriptor >= MOST_DESCRIPTORS) refuse("too many open files", path);
  if (descriptor >= 0) handles[descriptor] = handle;
  return descriptor;
}

/* Counts a transfer. One on a descriptor from before the device vanished always fails. */
static Fault begin_transfer(const Handle *handle, Chip *chip) {
  Fault fault = next_fault(chip);
  return chip->generation == handle->generations[chip - chips] ? fault : GONE;
}

static int spi_transfer(const Handle *handle, const struct spi_ioc_transfer *transfer) {
  Chip *chip = handle->chip;
  /* The kernel refuses a 32-bit address that was sign-extended. */
  if ((uintptr_t)transfer->tx_buf != transfer->tx_buf || (uintptr_t)transfer->rx_buf != transfer->rx_buf) return fail(EFAULT);
  Fault fault = begin_transfer(handle, chip);
  if (fault == FAIL || fault == GONE) return fail(fault == FAIL ? EIO : ESHUTDOWN);
  const uint8_t *tx = (const uint8_t *)(uintptr_t)transfer->tx_buf;
  uint8_t *rx = (uint8_t *)(uintptr_t)transfer->rx_buf;
  /* The chips latch on a rising edge, so in modes 1 and 2 they see nothing sensible. */
  bool understood = chip->spi_mode == SPI_MODE_0 || chip->spi_mode == SPI_MODE_3;
  chip->speed_hz = transfer->speed_hz;
  int length = transfer->len - (fault == SHORT && transfer->len);
  for (int i = 0; i < length; i++) {
    int sent = tx && understood ? tx[i] : 0, received = 0;
    for (int bit = 7; bit >= 0; bit--) received |= chip->model->clock(chip, sent >> bit & 1) << bit;
    if (rx) rx[i] = fault == STUCK ? 0xFF : fault == LOW ? 0 : received;
  }
  chip->model->deselect(chip);
  return length;
}

static int spi_ioctl(const Handle *handle, uint32_t request, void *argument) {
  switch (request) {
    case SPI_IOC_MESSAGE(1): return spi_transfer(handle, argument);
    case SPI_IOC_WR_MODE: handle->chip->spi_mode = *(uint8_t *)argument; return 0;
    case SPI_IOC_WR_MODE32: handle->chip->spi_mode = *(uint32_t *)argument; return 0;
    case SPI_IOC_RD_MODE: *(uint8_t *)argument = handle->chip->spi_mode; return 0;
    case SPI_IOC_RD_MODE32: *(uint32_t *)argument = handle->chip->spi_mode; return 0;
    case SPI_IOC_RD_MAX_SPEED_HZ:
    case SPI_IOC_WR_MAX_SPEED_HZ:
    case SPI_IOC_RD_BITS_PER_WORD:
    case SPI_IOC_WR_BITS_PER_WORD:
    case SPI_IOC_RD_LSB_FIRST:
    case SPI_IOC_WR_LSB_FIRST: return 0;
    default: return fail(ENOTTY);
  }
}

/* Returns the number of messages that went through. */
static int i2c_transfer(const Handle *handle, const struct i2c_msg *messages, int count) {
  if (count < 1) return fail(EINVAL);
  Chip *chip = chips;
  while (messages[0].addr != chip->address || strcmp(chip->path, handle->chip->path)) {
    if (++chip == chips + ROLES) return fail(EREMOTEIO);
  }
  Fault fault = begin_transfer(handle, chip);
  if (fault == FAIL || fault == STUCK || fault == LOW || fault == GONE) return fail(fault == GONE ? ENODEV : EREMOTEIO);
  count -= fault == SHORT;
  for (int i = 0; i < count; i++) {
    if (messages[i].addr != chip->address) return fail(EREMOTEIO);
    if (messages[i].flags & I2C_M_RD) {
      chip->model->send(chip, messages[i].buf, messages[i].len);
    } else {
      chip->model->receive(chip, messages[i].buf, messages[i].len);
    }
  }
  return count;
}

static int i2c_ioctl(Handle *handle, uint32_t request, void *argument) {
  const struct i2c_rdwr_ioctl_data *data = argument;
  switch (request) {
    case I2C_RDWR: return i2c_transfer(handle, data->msgs, data->nmsgs);
    case I2C_SLAVE: handle->address = (uintptr_t)argument; return setting("EMU_I2C_CLAIMED", NULL) ? fail(EBUSY) : 0;
    default: return fail(ENOTTY);
  }
}

/* Takes as long as the wire would: nine clocks a byte, or the time-out of a transfer that failed. */
static void spend_i2c_time(const struct i2c_rdwr_ioctl_data *data, bool failed) {
  int error = errno;
  double hertz = atof(setting("EMU_I2C_HZ", "inf")), clocks = 1;
  for (unsigned i = 0; i < data->nmsgs; i++) clocks += 1 + 9 * (1 + data->msgs[i].len);
  double seconds = failed ? atof(setting("EMU_I2C_TIMEOUT", "0")) : clocks / hertz;
  if (seconds > 0) usleep(1e6 * seconds);
  errno = error;
}

/* A plain read or write is one transfer. */
static ssize_t read_or_write(const Handle *handle, void *data, size_t length, bool reads) {
  struct i2c_msg message = {handle->address, reads ? I2C_M_RD : 0, length, data};
  struct spi_ioc_transfer transfer = {.tx_buf = reads ? 0 : (uintptr_t)data, .rx_buf = reads ? (uintptr_t)data : 0, .len = length};
  bool spi = handle->chip->model->clock;
  pthread_mutex_lock(&lock);
  int result = spi ? spi_transfer(handle, &transfer) : i2c_transfer(handle, &message, 1);
  pthread_mutex_unlock(&lock);
  return spi || result < 0 ? result : result == 1 ? (ssize_t)length : fail(EREMOTEIO);
}

#define LAST_ARGUMENT(type, after)     \
  ({                                   \
    va_list list;                      \
    va_start(list, after);             \
    type value = va_arg(list, type);   \
    va_end(list);                      \
    value;                             \
  })

/* Tests may run as root, whom no file's mode keeps out. */
static bool is_forbidden(const char *path) {
  return !strcmp(path, setting("EMU_FORBIDDEN", "\n"));
}

int open(const char *path, int flags, ...) {
  if (is_forbidden(path)) return fail(EACCES);
  return is_bus(path) ? open_bus(path) : REAL(open)(path, flags, LAST_ARGUMENT(int, flags));
}

int open64(const char *path, int flags, ...) {
  return is_bus(path) ? open_bus(path) : REAL(open64)(path, flags, LAST_ARGUMENT(int, flags));
}

int ioctl(int descriptor, unsigned long request, ...) {
  void *argument = LAST_ARGUMENT(void *, request);
  Handle *handle = handle_of(descriptor);
  if (!handle) return REAL(ioctl)(descriptor, request, argument);
  pthread_mutex_lock(&lock);
  int result = handle->chip->model->clock ? spi_ioctl(handle, request, argument) : i2c_ioctl(handle, request, argument);
  pthread_mutex_unlock(&lock);
  if (request == I2C_RDWR) spend_i2c_time(argument, result < 0);
  return result;
}

ssize_t read(int descriptor, void *data, size_t length) {
  Handle *handle = handle_of(descriptor);
  return handle ? read_or_write(handle, data, length, true) : REAL(read)(descriptor, data, length);
}

ssize_t write(int descriptor, const void *data, size_t length) {
  Handle *handle = handle_of(descriptor);
  return handle ? read_or_write(handle, (void *)data, length, false) : REAL(write)(descriptor, data, length);
}

int close(int descriptor) {
  Handle *handle = handle_of(descriptor);
  if (handle) handle->chip = NULL;
  return REAL(close)(descriptor);
}

int dup2(int from, int to) {
  Handle *handle = handle_of(to);
  if (handle && from != to) handle->chip = NULL;
  return REAL(dup2)(from, to);
}

/* Pi4J's linuxfs looks for an I2C bus's device file and its folder in sysfs before it opens it. */
static const char *stand_in(const char *path) {
  if (!strncmp(path, "/sys/bus/i2c/devices/i2c-", 25)) return "/";
  return is_bus(path) && chip_at(path) ? "/dev/null" : path;
}

int stat64(const char *path, struct stat64 *status) {
  return REAL(stat64)(stand_in(path), status);
}

int access(const char *path, int mode) {
  return REAL(access)(stand_in(path), mode);
}
