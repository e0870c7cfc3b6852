package lowcrest.waveform.carrier;

import lowcrest.coding.SoftSymbols;
import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Correlator;
import lowcrest.dsp.Samples;
import lowcrest.dsp.transform.Fft;
import lowcrest.waveform.SoftCanceller;

/**
 * Equalises a single carrier again from a decoder's beliefs, by expectation propagation (Minka, 2001). What the decoder has added
 * to the last estimates is a prior of means x̄ and one variance v. The first equaliser left the error e at each frequency, and gave
 * X̂. So the new estimate is x̄ + IDFT((X̂ − (1 − e)·X̄)·d)/w̄, with d = 1/(e + v·(1 − e)) and w = (1 − e)·d, and its noise is 1/w̄ − v.
 *
 * <p>A segment's part of the errors that a frame keeps is its count of symbols, and then a spectrum of e for each stretch of it. A
 * segment that is too short to hold one keeps its first estimates.
 */
final class TurboEqualizer implements SoftCanceller {
    private static final float LEAST_VARIANCE = 1e-4f;

    /** Only this share of the last estimates is divided out, since the beliefs are softened before they come here. */
    private static final double DAMPING = 0.7;

    /** Behind two equal paths it wins back about four fifths; a little less suits a channel that moves. */
    private static final double EXPECTED_SHARE = 0.6;

    /** The decoder is taken to leave at most this share of the last estimates' noise, which keeps v finite. */
    private static final double MOST_LEFT = 0.9;

    /** The training blocks' echoes are not known here, so the outermost symbols of a segment keep their first estimates. */
    private static final int EDGE_SYMBOLS = 6;

    private final int size;
    private final int lead;
    private final Fft fft;
    private final Samples heard;
    private final Samples known;
    private final float[] heardWeights;
    private final float[] knownWeights;
    private final Correlator sums = new Correlator();
    private float[] record = new float[0];
    private int recordCount;
    private Samples prior = new Samples(0);

    /** For spectra of so many frequencies. */
    TurboEqualizer(int size) {
        this.size = size;
        lead = size / 8;
        fft = new Fft(size);
        heard = new Samples(size);
        known = new Samples(size);
        heardWeights = new float[size];
        knownWeights = new float[size];
    }

    void startSegment(int count) {
        record = record.length < count ? new float[count] : record;
        recordCount = count;
        record[0] = count;
    }

    /** Takes the first equaliser's errors for a run of symbols. A stretch keeps those of its middle. */
    void remember(float[] errors, int first, int count) {
        int stretches = stretches(recordCount);
        for (int stretch = 0; stretch < stretches; stretch++) {
            int middle = (2 * stretch + 1) * recordCount / (2 * stretches);
            if (middle >= first && middle < first + count) {
                System.arraycopy(errors, 0, record, 1 + stretch * size, size);
            }
        }
    }

    @Override
    public double expectedShare(boolean slow) {
        // A fast channel changes within a stretch, so nothing is won back.
        return slow ? EXPECTED_SHARE : 0;
    }

    @Override
    public void recall(float[] errors, int at, int count) {
        System.arraycopy(record, 0, errors, at, count);
    }

    @Override
    public void cancel(
            SoftSymbols first, float[] errors, Samples means, float[] variances, int count, SoftSymbols out) {
        for (int at = 0, length; at < count; at += length) {
            length = (int) errors[at];
            if (stretches(length) > 0) {
                float variance = findPrior(means, variances, out, at, length);
                refineSegment(first, errors, at, length, variance, out);
            }
        }
    }

    private int stretches(int count) {
        return (count - 1) / size;
    }

    /** Divides the last estimates out of the beliefs, which leaves the prior's means, and returns its variance. */
    private float findPrior(Samples means, float[] variances, SoftSymbols last, int at, int count) {
        prior = prior.capacity() < count ? new Samples(count) : prior;
        double precision = DAMPING * sums.sum(last.snr, at, count) / count + Float.MIN_NORMAL;
        double left = Math.min(MOST_LEFT / precision, sums.sum(variances, at, count) / count + LEAST_VARIANCE);
        double variance = 1 / (1 / left - precision);
        Arithmetic.scale(means, at, (float) (variance / left), prior, 0, count);
        Arithmetic.addScaled(last.values, at, (float) (-variance * precision), prior, 0, count);
        return (float) variance;
    }

    private void refineSegment(SoftSymbols first, float[] errors, int at, int count, float variance, SoftSymbols out) {
        int stretches = stretches(count);
        for (int from = EDGE_SYMBOLS, length; from < count - EDGE_SYMBOLS; from += length) {
            length = Math.min(size - 2 * lead, count - EDGE_SYMBOLS - from);
            int spectrum = at + 1 + (from + length / 2) * stretches / count * size;
            float error = (float) (sums.sum(errors, spectrum, size) / size);
            float firstNoise = error / (1 - error + LEAST_VARIANCE);
            // What the first estimates have beyond the equaliser's own noise is clipping's, and passes through the
            // channel.
            float sent = Math.max(0, length / (float) sums.sum(first.snr, at + from, length) - firstNoise);
            float doubt = variance + sent;
            float weight = weigh(errors, spectrum, doubt, 1 - error);

            load(first.values, at, count, from - lead, heard);
            load(prior, 0, count, from - lead, known);
            Arithmetic.weight(heard, 0, heardWeights, 0, heard, 0, size);
            Arithmetic.weight(known, 0, knownWeights, 0, known, 0, size);
            Arithmetic.addScaled(known, 0, -1, heard, 0, size);
            fft.inverse(heard);
            prior.copyTo(from, out.values, at + from, length);
            Arithmetic.addScaled(heard, lead, 1 / (weight * size), out.values, at + from, length);

            // Noise that a burst has added stays.
            float noise = Math.max(LEAST_VARIANCE, 1 / weight - doubt);
            float saved = Math.max(0, firstNoise - noise);
            for (int n = at + from; n < at + from + length; n++) {
                out.snr[n] = 1 / Math.max(noise, 1 / first.snr[n] - saved);
            }
        }
    }

    /** Writes the weights of the unbiased first estimates and of the prior, and returns w̄. */
    private float weigh(float[] errors, int spectrum, float doubt, float bias) {
        for (int k = 0; k < size; k++) {
            float gain = 1 - errors[spectrum + k];
            float inverse = 1 / (errors[spectrum + k] + doubt * gain);
            heardWeights[k] = bias * inverse;
            knownWeights[k] = gain * inverse;
        }
        return (float) (sums.sum(knownWeights, 0, size) / size) + LEAST_VARIANCE;
    }

    /** The spectrum of a window that starts so far into the segment at {@code at}, with zeros outside that. */
    private void load(Samples x, int at, int count, int offset, Samples out) {
        int from = Math.max(0, offset);
        out.clear(0, size);
        x.copyTo(at + from, out, from - offset, Math.min(count, offset + size) - from);
        fft.forward(out);
    }
}
