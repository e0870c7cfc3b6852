package lowcrest.frame;

import java.util.Arrays;
import lowcrest.dsp.Samples;
import lowcrest.dsp.filter.Windows;
import lowcrest.waveform.BlockModem;
import lowcrest.waveform.Profile;

/**
 * The start of a frame that is too weak for a {@link SyncField}: a comb of tones, and then known blocks. The comb is a carrier whose phase
 * swings by 2.405·sin(2πft), so its envelope is constant, and nearly all of its power lies at ±f and ±2f. One FFT finds those at any carrier
 * offset. The blocks then give the timing, and a first estimate of the channel.
 */
public final class LongSync {
    public static final int COMB_CHIPS = 1536;

    /** The tones' spacing f, in bandwidths. */
    public static final double SPACING = 3.0 / 32;

    /** At the first zero of J₀ no power is left on the carrier, where the receiver's DC lies. */
    private static final double SWING_RAD = 2.405;

    /** The comb has no peaks, so it can be this much stronger than the rest, and still stay under theirs. */
    private static final float COMB_AMPLITUDE = 1.3f;

    private static final int KNOWN_SYMBOLS = 1024;

    /** The {@link Training} that each block is, in an order that matches no shift of itself in more than one place. */
    private static final int[] TRAININGS = {1, 1, 3, 0, 2, 3, 2, 0};

    /** Under this, the carrier wanders too far while the comb lasts. */
    private static final double LEAST_BANDWIDTH_HZ = 500e3;

    private LongSync() {}

    /** Whether a profile's frames can have one. */
    public static boolean suits(Profile profile) {
        return profile.bandwidthHz() >= LEAST_BANDWIDTH_HZ && profile.oversample() > 1;
    }

    public static int blocks(Profile profile) {
        return Math.max(1, KNOWN_SYMBOLS / profile.subcarriers());
    }

    public static int blockStart(Profile profile, int block) {
        return COMB_CHIPS * profile.oversample() + block * profile.blockSamples();
    }

    public static int samples(Profile profile) {
        return blockStart(profile, blocks(profile));
    }

    public static int training(int block) {
        return TRAININGS[block % TRAININGS.length] ^ (2 * (Integer.bitCount(block / TRAININGS.length) % 2));
    }

    /** The field, for a frame of unit power, followed by its fade. */
    public static Samples synthesise(Profile profile) {
        Samples field = new Samples(samples(profile) + profile.crossfadeSamples());
        float[] rise = Windows.rise(profile.crossfadeSamples());
        int end = blockStart(profile, 0);
        for (int n = 0; n < end + rise.length; n++) {
            double phaseRad = SWING_RAD * Math.sin(2 * Math.PI * SPACING * n / profile.oversample());
            float gain = COMB_AMPLITUDE * (n < rise.length ? rise[n] : n < end ? 1 : 1 - rise[n - end]);
            field.re[n] = gain * (float) Math.cos(phaseRad);
            field.im[n] = gain * (float) Math.sin(phaseRad);
        }
        BlockModem modem = new BlockModem(profile);
        Training signs = new Training(profile.subcarriers());
        for (int block = 0; block < blocks(profile); block++) {
            Samples spectrum = new Samples(profile.subcarriers());
            Arrays.fill(spectrum.re, 1);
            signs.multiply(training(block), spectrum);
            modem.synthesise(spectrum, field, blockStart(profile, block));
        }
        return field;
    }
}
