"""The low-noise example under a constant gain, vectorised over paths, with nothing allocated."""
import sys
import time

import numpy as np

paths, ticks = int(sys.argv[1]), int(sys.argv[2])
period, gain, start_sd, kick_sd, noise_sd = map(float, sys.argv[3:])

start = time.perf_counter()
random = np.random.default_rng(1)
truth = start_sd * random.standard_normal(paths)
estimate, squares, work = np.zeros(paths), np.zeros(paths), np.empty(paths)


def drift(x):
    np.arctan(x, out=work)
    np.multiply(work, period, out=work)
    x += work


for tick in range(ticks):
    random.standard_normal(out=work)
    work *= noise_sd
    work += truth
    work -= estimate
    work *= gain
    estimate += work
    if tick >= ticks // 2:
        np.subtract(estimate, truth, out=work)
        work *= work
        squares += work
    drift(estimate)
    drift(truth)
    random.standard_normal(out=work)
    work *= kick_sd
    truth += work

means = squares / (ticks - ticks // 2)
print(f"mse: {means.mean()}")
print(f"mse_se: {means.std(ddof=1) / np.sqrt(paths)}")
print(f"seconds: {time.perf_counter() - start}")
print(f"version: {np.__version__}")
