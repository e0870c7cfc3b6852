package lowcrest.channel;

import lowcrest.fault.BadInput;

/**
 * What a transmitter's IQ modulator adds to its signal. Either may be minus infinity.
 *
 * @param leakDbc the carrier's power over the signal's, while that is sent
 * @param imageDb the mirror image's power over the signal's
 */
public record LeakAndImage(double leakDbc, double imageDb) {
    public static final LeakAndImage NONE = new LeakAndImage(Double.NEGATIVE_INFINITY, Double.NEGATIVE_INFINITY);

    public LeakAndImage {
        if (!(leakDbc <= 0)) {
            throw new BadInput("`tx-leak` must be 0 dBc or less, as in -30, got " + leakDbc);
        }
        if (!(imageDb <= -10)) {
            throw new BadInput("`tx-image` must be -10 dB or less, as in -35, got " + imageDb);
        }
    }
}
