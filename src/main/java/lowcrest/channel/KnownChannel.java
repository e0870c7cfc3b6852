package lowcrest.channel;

import java.util.SplittableRandom;
import lowcrest.dsp.Samples;
import lowcrest.dsp.transform.Fft;

/** The simulator's paths alone, with their true response on show. It is for sweeps with ideal knowledge, never for a node. */
public final class KnownChannel {
    private final Multipath multipath;
    private final Fft fft;
    private final Samples impulse;
    private final int subcarriers;

    /** @param maxCount the longest run that {@link #apply} will get */
    public KnownChannel(
            ChannelModel model, double dopplerHz, double sampleRateHz, int oversample, int subcarriers, int maxCount) {
        this.subcarriers = subcarriers;
        multipath = new Multipath(model, dopplerHz, sampleRateHz, oversample, maxCount, 0);
        multipath.freeze();
        fft = new Fft(subcarriers * oversample);
        impulse = new Samples(fft.size());
    }

    /** Moves to an independent state of the fading, and forgets the samples still on their way. */
    public void redraw(SplittableRandom random) {
        multipath.restart(random);
    }

    /** From the first path to the last, with the tails of fractional delays. */
    public int spanSamples() {
        return multipath.taps().capacity() - 1;
    }

    /** Ideal timing: midway between the first path and the last. */
    public int delaySamples() {
        return spanSamples() / 2;
    }

    /** Filters the stream's next run in place. */
    public void apply(Samples x, int from, int count) {
        multipath.apply(x, from, count);
    }

    /** Each subcarrier's response just now, lowest frequency first, for a receiver with that timing. */
    public void response(Samples out) {
        Samples taps = multipath.taps();
        impulse.clear(0, fft.size());
        for (int t = 0; t < taps.capacity(); t++) {
            int delay = (spanSamples() - t - delaySamples()) & (fft.size() - 1);
            impulse.re[delay] += taps.re[t];
            impulse.im[delay] += taps.im[t];
        }
        fft.forward(impulse);
        impulse.copyTo(fft.size() - subcarriers / 2, out, 0, subcarriers / 2);
        impulse.copyTo(0, out, subcarriers / 2, subcarriers / 2);
    }
}
