"""The work of TraceBenchmark in SciPy, batched and in single precision, and in scikit-rf."""
import timeit

import numpy as np
import scipy.fft
import skrf

POINTS, SIZE, GATE_CELLS, BATCH = 1601, 2048, 70, 64
random = np.random.default_rng(1)


def noise(*shape):
    return (random.normal(size=shape) + 1j * random.normal(size=shape)).astype(np.complex64)


sweeps, sky, factor = noise(BATCH, POINTS), noise(POINTS), noise(POINTS)
network = skrf.Network(frequency=skrf.Frequency(2, 18, POINTS, "GHz"), s=sweeps[0])


def with_scipy():
    gated = scipy.fft.ifft((sweeps - sky) * factor, SIZE)[:, :GATE_CELLS * SIZE // POINTS]
    return np.vdot(gated, gated).real


def with_scikit_rf():
    return np.mean(np.abs(skrf.time.time_gate(network, center=20, span=GATE_CELLS / 16).s) ** 2)


def best_us(work, number):
    return 1e6 * min(timeit.repeat(work, number=number, repeat=9)) / number


print(f"SciPy: {best_us(with_scipy, 100) / BATCH:.2f} µs a trace")
print(f"scikit-rf: {best_us(with_scikit_rf, 10):.0f} µs a trace")
