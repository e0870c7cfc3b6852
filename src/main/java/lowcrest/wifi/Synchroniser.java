package lowcrest.wifi;

import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Correlator;
import lowcrest.dsp.Samples;
import lowcrest.dsp.transform.Fft;
import lowcrest.frame.Angles;
import lowcrest.frame.sync.DelayProfile;
import lowcrest.frame.sync.Tuner;
import lowcrest.waveform.BlockModem;

/**
 * Turns a proposed start into exact timing and carrier offset. The long symbols' impulse response gives the timing, up to
 * their length; their repetition settles that, and with the short field's refines the offset.
 */
final class Synchroniser {
    /** The most that it moves a start, in samples. */
    static final int REACH = 128;

    /** Standard deviations by which the impulse response must stand above a flat floor; 0 dB of SNR gives about 20. */
    private static final double LEAST_CONTRAST = 4;
    /** That contrast for their phases alone, where 0 dB gives about 40. */
    private static final double LEAST_PHASE_CONTRAST = 20;
    /** Below any bin's size, so that limiting to it leaves only the phase. */
    private static final float TINY = 1e-6f;
    /** How alike the long symbols must be; 0 dB of SNR gives 0.5. */
    private static final double LEAST_COHERENCE = 0.25;
    /** By how much they may be less alike than the short periods. 802.11n's second short field has only one after it. */
    private static final double MOST_SHORTFALL = 0.4;
    /** Samples at a field's start that echoes of what came before, or a settling gain, may spoil. */
    private static final int GUARD = 8;

    private static final int SHORT_GUARD = 32;
    private static final int LONG_PRODUCTS = Layout.SIGNAL - Layout.BINS - Layout.LONG_FIELD - GUARD;
    private static final int SHORT_PRODUCTS = Layout.LONG_FIELD - Layout.BINS - SHORT_GUARD;

    private final Tuner tuner;
    private final BlockModem modem = new BlockModem(Layout.PROFILE);
    private final Fft fft = new Fft(Layout.BINS);
    private final DelayProfile delays = new DelayProfile(Layout.PROFILE);
    private final Correlator sums = new Correlator();
    private final Samples samples = new Samples(Layout.SIGNAL + 2 * Layout.BINS);
    private final Samples response = new Samples(Layout.BINS);
    private final Samples second = new Samples(Layout.BINS);

    /** Where the channel's power is centred, after the frame's start. */
    double meanDelaySamples;

    /** The variance of the carrier offset that is left, in radians a symbol. */
    double turnVariance;

    Synchroniser(Tuner tuner) {
        this.tuner = tuner;
    }

    /** Tunes the tuner to the frame near {@code roughStart}; false if no long field is there. */
    boolean acquire(long roughStart, double radPerSample) {
        tuner.frameStart = roughStart;
        tuner.carrierRadPerSample = radPerSample;
        tuner.gain = 1;
        tuner.read(Layout.LONG_FIELD, Layout.LONG_FIELD, samples);
        tuner.gain = (float) Math.sqrt(Layout.LONG_FIELD / sums.energy(samples, 0, Layout.LONG_FIELD));
        if (!(locate() > LEAST_CONTRAST)) {
            return false;
        }
        tuner.frameStart += Math.round(delays.centreChips());
        tuner.read(-Layout.BINS, samples.capacity(), samples);
        int best = 0;
        double coherence = 0;
        for (int at = 0; at <= 2 * Layout.BINS; at += Layout.BINS) {
            double candidate = coherence(at + Layout.LONG_FIELD + GUARD, Layout.BINS, LONG_PRODUCTS);
            if (candidate > coherence) {
                coherence = candidate;
                best = at;
            }
        }
        int shortEnd = best + Layout.LONG_FIELD - GUARD - Layout.SHORT_PERIOD;
        double ofShort = coherence(shortEnd - SHORT_PRODUCTS, Layout.SHORT_PERIOD, SHORT_PRODUCTS);
        if (coherence < Math.max(LEAST_COHERENCE, ofShort - MOST_SHORTFALL)) {
            return false;
        }
        tuner.frameStart += best - Layout.BINS;
        refineCarrier(best);
        if (!(phaseContrast() > LEAST_PHASE_CONTRAST)) {
            return false;
        }
        locate();
        if (!(Math.abs(delays.centreChips()) <= Layout.PREFIX)) {
            return false;
        }
        long centre = Math.round(delays.centreChips());
        tuner.frameStart += centre;
        meanDelaySamples = delays.meanChips() - (double) centre;
        return true;
    }

    /** Returns the contrast. */
    private double locate() {
        tuner.read(0, Layout.SIGNAL, samples);
        delays.clear();
        for (int t = 0; t < 2; t++) {
            modem.analyse(samples, Layout.longStart(t), response);
            Arithmetic.weight(response, 0, Layout.LONG, 0, response, 0, Layout.BINS);
            fft.inverse(response);
            delays.add(response);
        }
        delays.locate();
        return delays.contrast();
    }

    /** Without the bins' sizes, no colour of noise and no narrow signal can pass for a path. */
    private double phaseContrast() {
        tuner.read(0, Layout.SIGNAL, samples);
        modem.analyse(samples, Layout.longStart(0), response);
        modem.analyse(samples, Layout.longStart(1), second);
        Arithmetic.addScaled(second, 0, 1, response, 0, Layout.BINS);
        Arithmetic.weight(response, 0, Layout.LONG, 0, response, 0, Layout.BINS);
        Arithmetic.limit(response, Layout.BINS, TINY);
        fft.inverse(response);
        delays.clear();
        delays.add(response);
        delays.locate();
        return delays.contrast();
    }

    /** Leaves Σ y[n + lag]·y*[n] in the sums, and returns its size as a share of the energy. */
    private double coherence(int from, int lag, int count) {
        double energy = sums.energy(samples, from, count) + sums.energy(samples, from + lag, count);
        return 2 * sums.correlate(samples, from + lag, samples, from, count).magnitude() / (energy + Float.MIN_NORMAL);
    }

    /** Each field counts by its precision, since another frame may lie over the short one. */
    private void refineCarrier(int start) {
        double shortWeight = precision(start + SHORT_GUARD, SHORT_PRODUCTS);
        double shortRad = sums.angleRad();
        double longWeight = precision(start + Layout.LONG_FIELD + GUARD, LONG_PRODUCTS);
        double weight = shortWeight + longWeight;
        double rad = sums.angleRad() + Angles.wrap(shortRad - sums.angleRad()) * shortWeight / weight;
        tuner.carrierRadPerSample += rad / Layout.BINS;
        turnVariance = Math.pow((double) Layout.SYMBOL / Layout.BINS, 2) / weight;
    }

    /** N products of coherence γ have the phase variance (1 − γ²) / (2Nγ²); this is one over that. */
    private double precision(int from, int count) {
        double squared = Math.min(1 - 1e-6, Math.pow(coherence(from, Layout.BINS, count), 2));
        return 2 * count * squared / (1 - squared);
    }
}
