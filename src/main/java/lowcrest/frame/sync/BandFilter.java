package lowcrest.frame.sync;

import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Mixer;
import lowcrest.dsp.Samples;
import lowcrest.dsp.filter.Decimator;
import lowcrest.dsp.filter.Fir;
import lowcrest.dsp.filter.Windows;
import lowcrest.frame.SyncField;
import lowcrest.waveform.Profile;

/** Takes DC and most of the out-of-band noise off the stream, for the search. Payloads never pass through it. */
public final class BandFilter {
    private final SampleHistory history;
    private final DcTracker dc;
    private final float[] taps;
    private final Decimator decimator;
    private final Mixer mixer = new Mixer();
    private final Samples shifted;
    private float limit = Float.POSITIVE_INFINITY;

    public BandFilter(Profile profile, SampleHistory history, DcTracker dc) {
        this.history = history;
        this.dc = dc;
        int half = profile.oversample() == 1 ? 0 : 2 * profile.oversample();
        double cutoff = Math.min(0.5, (0.5 + Acquisition.maxOffsetBandwidths(profile) / 2) / profile.oversample());
        taps = Windows.lowPass(2 * half + 1, half, half + 1.0, cutoff, 3);
        shifted = new Samples(SyncField.samples(profile) + taps.length);
        decimator =
                new Decimator(taps, profile.oversample(), FrameSearch.BATCH_PERIODS * SyncField.periodChips(profile));
    }

    /** How far past a run the filter reads. */
    int reach() {
        return taps.length / 2;
    }

    /** Holds what it reads to this amplitude from now on, so that a burst cannot drown the rest of a sync field; infinity for no limit. */
    public void limitTo(double amplitude) {
        limit = (float) amplitude;
    }

    /** Reads up to a sync field's length of the channel that is centred on this frequency. */
    void read(long position, int count, double centreRadPerSample, Samples out) {
        int length = count + 2 * reach();
        Arithmetic.affine(
                history.samples, history.index(position) - reach(), 1, 0, 0, 1, -dc.re(), -dc.im(), shifted, 0, length);
        if (centreRadPerSample != 0) {
            mixer.mix(shifted, 0, length, 0, -centreRadPerSample);
        }
        Fir.filter(shifted, 0, taps, out, 0, count);
        holdDown(out, count);
    }

    /** Reads the channel at the centre, one sample to a chip. */
    void readChips(long position, int count, Samples out, int at) {
        decimator.filter(history.samples, history.index(position) - reach(), out, at, count);
        Arithmetic.affine(out, at, 1, 0, 0, 1, -dc.re(), -dc.im(), out, at, count);
        holdDown(out, at + count);
    }

    private void holdDown(Samples x, int count) {
        if (limit < Float.POSITIVE_INFINITY) {
            Arithmetic.limit(x, count, limit);
        }
    }
}
