"""An amplifier and a spectrum analyser that owe nothing to lowcrest's own."""
import json
import sys

import numpy as np


def reconstructed(path):
    """The file's samples at four times their rate, which is 16 to a chip."""
    raw = np.fromfile(path, np.int8) / 128 if path.endswith(".cs8") else np.fromfile(path, np.float32).astype(float)
    half = 1 << int(np.ceil(np.log2(len(raw) / 4)))
    bins = np.fft.fft(raw.view(complex), 2 * half)
    return 4 * np.fft.ifft(np.concatenate([bins[:half], np.zeros(6 * half), bins[half:]])), np.abs(raw).max()


def aclr_db(y):
    """Against the worst of the four neighbours."""
    power, offsets = np.abs(np.fft.fft(y)) ** 2, 16 * np.fft.fftfreq(len(y))
    own, *others = (power[np.abs(offsets - 1.1 * k) < 0.5].sum() for k in (0, -2, -1, 1, 2))
    return 10 * np.log10(own / max(others))


def rapp(u, saturation, p, phase_deg):
    y = u / (1 + np.abs(u / saturation) ** (2 * p)) ** (0.5 / p)
    return y * np.exp(1j * np.radians(phase_deg) * np.abs(y / saturation) ** 2)


drive, peak = reconstructed(sys.argv[1])
p, phase_deg = float(sys.argv[2]), float(sys.argv[3])
saturations_db = {"aclr_weaker_db": -1, "aclr_db": 0, "aclr_stronger_db": 1}
result = {key: aclr_db(rapp(drive, 0.5 * 10 ** (db / 20), p, phase_deg)) for key, db in saturations_db.items()}
print(json.dumps(result | {"peak": peak}))
