#!/usr/bin/env python3
"""The air between two lowcrest nodes: cf32 samples in, the same with noise out.

The SNR steps from FIRST_DB to LATER_DB after STEP_SAMPLES, so that the link has to adapt:

    lowcrest send FILE --radio - --feedback udp://127.0.0.1:5000 |
      examples/air.py 28 8 2e6 |
      lowcrest receive --radio - --feedback udp://127.0.0.1:5000 -o OUT
"""

import sys

import numpy as np

SIGNAL_POWER = 10 ** (-12 / 10)  # with no --pa, lowcrest sends at -12 dBFS
OVERSAMPLE = 4  # the noise fills the sampled band, and the SNR counts the signal's share of it
BLOCK_BYTES = 8 * 4096

first_db, later_db, step_samples = (float(word) for word in sys.argv[1:4])
random = np.random.default_rng(1)
position = 0
while block := sys.stdin.buffer.read(BLOCK_BYTES):
    samples = np.frombuffer(block, np.complex64)
    snr_db = first_db if position < step_samples else later_db
    noise_power = SIGNAL_POWER * OVERSAMPLE * 10 ** (-snr_db / 10)
    noise = random.standard_normal(2 * len(samples), np.float32).view(np.complex64)
    sys.stdout.buffer.write((samples + np.sqrt(noise_power / 2) * noise).astype(np.complex64).tobytes())
    sys.stdout.buffer.flush()
    position += len(samples)
