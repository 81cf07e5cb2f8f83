"""The least that a scientist's script would do with the ku-quadpol case: read, subtract, calibrate, gate and average."""
import pathlib
import sys

import numpy as np

folder = pathlib.Path(sys.argv[1])


def read(path):
    table = np.loadtxt(path, comments=("!", "#"))
    return table[:, 1::2] + 1j * table[:, 2::2]


sky = read(folder / "sky.s2p")
sphere = read(folder / "sphere.s2p") - read(folder / "empty.s2p")
factor = np.kaiser(len(sky), 6)[:, None] / np.abs(sphere[:, :1])
for look in ("i20", "i50"):
    spots = np.array([read(path) for path in sorted((folder / look).glob("*.s2p"))])
    profile = np.mean(np.abs(np.fft.ifft((spots - sky) * factor, 1024, axis=1)) ** 2, axis=0)
    surface = profile[:, 0].argmax()
    print(look, 10 * np.log10(profile[max(0, surface - 20):surface + 40].sum(axis=0)))
