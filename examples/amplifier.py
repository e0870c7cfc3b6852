#!/usr/bin/env python3
"""An amplifier between two lowcrest nodes, for `--pa learn` to find: cf32 samples in, what a receiver hears out.

For each 100 ms it prints the time, the ACLR in the worst of the four neighbours and the back-off, on standard error:

    lowcrest send FILE --radio - --feedback udp://127.0.0.1:5000 --pa learn |
      examples/amplifier.py --snr 25 |
      lowcrest receive --radio - --feedback udp://127.0.0.1:5000 -o OUT
"""

import argparse
import sys

import numpy as np

RATE_HZ = 8e6
SAMPLES_PER_CHIP = 8  # the amplifier runs at twice the stream's rate, as it meets the peaks between the samples
BLOCK = 4096
SATURATION = 0.5
SMOOTHNESS = 1.5
PHASE_RAD = 0.3

parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
parser.add_argument("--snr", type=float, default=25, help="dB in the channel, for an output 6 dB under saturation")
parser.add_argument("--clip", type=float, default=np.inf, help="where the receiver clips each rail, over saturation")
parser.add_argument("--faults", action="store_true", help="give the modulator an image and a carrier leak")
options = parser.parse_args()


class Filter:
    """An FIR filter that carries on from block to block."""

    def __init__(self, taps):
        self.taps = np.asarray(taps)
        self.past = np.zeros(len(taps) - 1)

    def __call__(self, block):
        line = np.concatenate([self.past, block])
        self.past = line[len(block) :]
        return np.convolve(line, self.taps, "valid")


half_band = np.sinc(np.arange(-20, 21) / 2) * np.kaiser(41, 6)
reconstruct, decimate = Filter(half_band), Filter(half_band / 2)
matching, supply = Filter([0.93 - 0.03j, 0, 0.07 + 0.03j]), Filter([0.85, 0, 0.05, 0, 0.05, 0, 0.05])


def amplify(drive):
    """Rapp's curve with AM/PM, behind a matching network and on a supply that sags."""
    if options.faults:
        drive = drive + (0.03 + 0.025j) * drive.conj() + 0.006j * (drive != 0)
    drive = matching(reconstruct(np.kron(drive, [1, 0])))
    power = supply(np.abs(drive / SATURATION) ** 2)
    return drive * (1 + power**SMOOTHNESS) ** (-0.5 / SMOOTHNESS) * np.exp(1j * PHASE_RAD * power / (1 + power))


offsets = np.fft.fftfreq(2 * BLOCK) * SAMPLES_PER_CHIP
channels = np.array([np.abs(offsets - 1.1 * n) < 0.5 for n in (0, -2, -1, 1, 2)])
window = np.hanning(2 * BLOCK)
noise_power = (SATURATION / 2) ** 2 * SAMPLES_PER_CHIP / 2 * 10 ** (-options.snr / 10)
random = np.random.default_rng(1)
powers, energy, sent, position = np.zeros(5), 0.0, 0, 0
while len(block := sys.stdin.buffer.read(8 * BLOCK)) == 8 * BLOCK:
    samples = np.frombuffer(block, np.complex64)
    output = amplify(samples)
    if samples.any():
        powers += channels @ np.abs(np.fft.fft(output * window)) ** 2
        energy += np.mean(np.abs(output) ** 2)
        sent += 1
    carrier = np.exp(2j * np.pi * 30e3 / RATE_HZ * (position + np.arange(BLOCK)))
    heard = decimate(output)[::2] * carrier + np.sqrt(noise_power / 2) * random.standard_normal(2 * BLOCK).view(complex)
    limit = options.clip * SATURATION
    sys.stdout.buffer.write(np.clip(heard.view(float), -limit, limit).astype(np.float32).tobytes())
    sys.stdout.buffer.flush()
    position += BLOCK
    if sent * BLOCK >= 0.1 * RATE_HZ:
        aclr_db, backoff_db = 10 * np.log10([powers[0] / powers[1:].max(), SATURATION**2 * sent / energy])
        print(f"{position / RATE_HZ:.2f} {aclr_db:.2f} {backoff_db:.2f}", file=sys.stderr)
        powers, energy, sent = np.zeros(5), 0.0, 0
