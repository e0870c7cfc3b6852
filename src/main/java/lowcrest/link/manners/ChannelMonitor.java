package lowcrest.link.manners;

import java.util.Arrays;
import java.util.function.DoubleSupplier;
import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Decibels;
import lowcrest.dsp.Loss;
import lowcrest.dsp.SampleSink;
import lowcrest.dsp.Samples;
import lowcrest.dsp.filter.Windows;
import lowcrest.dsp.transform.Fft;
import lowcrest.waveform.Profile;

/**
 * Tells a busy channel by its power, whatever the signal. The channel is busy while that is a margin over the noise, which is the
 * least that the channel has had lately, or what lies beside it now if that is less. The first finds a signal that is wider than the
 * receiver, and the second one that never pauses. One thread gives it samples, and any may ask.
 */
public final class ChannelMonitor implements SampleSink, CarrierSense {
    private static final int CHANNEL_BINS = 64;

    /** A look is so many spectra, which measure the channel's power to about 0.3 dB. */
    private static final int SPECTRA = 4;

    /** On a wide channel looks are short, and start no more often than this. */
    private static final double LOOK_SPACING_S = 0.001;

    /** The receiver's DC spike spreads so many bins each way, which are left out. */
    private static final int SPIKE_BINS = 2;

    /** The noise beside the channel is taken between these distances from its centre, in bandwidths, as far as the radio passes. */
    private static final double NEAR_SIDE = 0.7;

    private static final double FAR_SIDE = 1.3;
    private static final int LEAST_SIDE_BINS = 10;

    /** A receiver's noise may be this much stronger in the channel than beside it. */
    private static final double NOISE_SLOPE = 2;

    /** The least power is remembered for between one and two of these. */
    private static final double MEMORY_S = 10;

    /** For so long after its stream starts, and after its gain has risen, a receiver may give less than its noise. */
    private static final double STARTING_S = 0.02;

    private static final double GAIN_SETTLING_S = 0.15;

    private final Profile profile;
    private final double margin;
    private final DoubleSupplier gainDb;
    private final int spikeBin;
    private final int nearBin = (int) Math.round(NEAR_SIDE * CHANNEL_BINS);
    private final int farBin;
    private final Fft fft;
    private final float[] window;
    private final float[] spectrum;
    private final Samples segment;
    private int filled;
    private int spectra;
    private long position;
    private long nextLookAt;
    private long settledAt;
    private long forgetAt;
    private double lastGainDb;
    private double least = Double.POSITIVE_INFINITY;
    private double leastBefore = Double.POSITIVE_INFINITY;
    private volatile long heardUntil;
    private volatile long busyUntil;

    /**
     * A monitor of the profile's channel.
     *
     * @param passedHz how far from the channel's centre the radio's response is flat; 0 if that is not known
     * @param spikeHz where its DC spike lies
     * @param gainDb its gain now, from any origin
     */
    public ChannelMonitor(Profile profile, double marginDb, double passedHz, double spikeHz, DoubleSupplier gainDb) {
        this.profile = profile;
        this.gainDb = gainDb;
        margin = Decibels.toPower(marginDb);
        int size = CHANNEL_BINS * profile.oversample();
        double binHz = profile.bandwidthHz() / CHANNEL_BINS;
        spikeBin = (int) Math.round(spikeHz / binHz);
        farBin = (int) Math.min(Math.min(FAR_SIDE * CHANNEL_BINS, size / 2.0), passedHz / binHz);
        fft = new Fft(size);
        window = Windows.hann(size);
        spectrum = new float[size];
        segment = new Samples(size);
        settledAt = profile.samples(STARTING_S);
        lastGainDb = gainDb.getAsDouble();
    }

    /** The samples of one look. */
    static long lookSamples(Profile profile) {
        return (long) SPECTRA * CHANNEL_BINS * profile.oversample();
    }

    @Override
    public long heardUntil() {
        return heardUntil;
    }

    @Override
    public long busyUntil() {
        return busyUntil;
    }

    @Override
    public void gap(long lostSamples, Loss loss) {
        settledAt = Math.max(settledAt, position + profile.samples(STARTING_S));
    }

    @Override
    public void accept(Samples samples, int count) {
        for (int done = 0, length; done < count; done += length) {
            boolean skips = position < nextLookAt;
            length = (int) Math.min(count - done, skips ? nextLookAt - position : window.length - filled);
            position += length;
            if (!skips) {
                Arithmetic.weight(samples, done, window, filled, segment, filled, length);
                filled += length;
            }
            if (filled == window.length) {
                addSpectrum();
            }
        }
    }

    private void addSpectrum() {
        filled = 0;
        fft.forward(segment);
        Arithmetic.addPower(segment, spectrum, spectrum.length);
        if (++spectra == SPECTRA) {
            judge();
            spectra = 0;
            Arrays.fill(spectrum, 0);
            nextLookAt = position - lookSamples(profile) + profile.samples(LOOK_SPACING_S);
        }
    }

    private void judge() {
        double power = density(-CHANNEL_BINS / 2, CHANNEL_BINS / 2);
        followGain();
        if (position >= forgetAt) {
            forgetAt = position + profile.samples(MEMORY_S);
            leastBefore = least;
            least = Double.POSITIVE_INFINITY;
        }
        if (position - lookSamples(profile) >= settledAt && power > 0) {
            least = Math.min(least, power);
        }
        double noise = Math.min(least, leastBefore);
        if (farBin - nearBin >= LEAST_SIDE_BINS) {
            noise = Math.min(noise, NOISE_SLOPE * Math.min(density(-farBin, -nearBin), density(nearBin, farBin)));
        }
        if (power > margin * noise) {
            busyUntil = position;
        }
        heardUntil = position;
    }

    /** The noise rises with the gain at most, and when the gain falls the next quiet look shows by how much it has followed. */
    private void followGain() {
        double nowDb = gainDb.getAsDouble();
        if (nowDb > lastGainDb) {
            least *= Decibels.toPower(nowDb - lastGainDb);
            leastBefore *= Decibels.toPower(nowDb - lastGainDb);
            settledAt = position + profile.samples(GAIN_SETTLING_S);
        }
        lastGainDb = nowDb;
    }

    /** The mean power of these bins, which count from the channel's centre. */
    private double density(int from, int to) {
        double sum = 0;
        int bins = 0;
        for (int k = from; k < to; k++) {
            if (Math.abs(k - spikeBin) > SPIKE_BINS) {
                sum += spectrum[k & (spectrum.length - 1)];
                bins++;
            }
        }
        return sum / bins;
    }
}
