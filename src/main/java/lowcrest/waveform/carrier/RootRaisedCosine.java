package lowcrest.waveform.carrier;

import lowcrest.waveform.Profile;

/** The pulse of each chip. It is so steep that under half a percent of its power lies outside the bandwidth. */
final class RootRaisedCosine {
    static final double ROLLOFF = 0.025;

    /** Past so many chips from its peak, it has 52 dB less energy than in all. */
    static final int REACH_CHIPS = 64;

    private RootRaisedCosine() {}

    /**
     * Its spectrum from the centre outward, in steps of the bandwidth over {@code size}, until it ends. With no oversampling there
     * is no room for a roll-off, and the pulse is one sample.
     */
    static float[] spectrum(Profile profile, int size) {
        float[] spectrum = new float[(int) (size * (1 + ROLLOFF) / 2) + 1];
        for (int k = 0; k < spectrum.length; k++) {
            double ramp = profile.oversample() == 1 ? 0 : ((double) k / size - (1 - ROLLOFF) / 2) / ROLLOFF;
            spectrum[k] = (float) Math.cos(Math.PI / 2 * Math.max(0, ramp));
        }
        return spectrum;
    }
}
