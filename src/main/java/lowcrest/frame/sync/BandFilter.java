package lowcrest.frame.sync;

import lowcrest.dsp.Arithmetic;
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

    public BandFilter(Profile profile, SampleHistory history, DcTracker dc) {
        this.history = history;
        this.dc = dc;
        int half = profile.oversample() == 1 ? 0 : 2 * profile.oversample();
        double cutoff = Math.min(0.5, (0.5 + Acquisition.maxOffsetBandwidths(profile) / 2) / profile.oversample());
        taps = Windows.lowPass(2 * half + 1, half, half + 1.0, cutoff, 3);
        decimator =
                new Decimator(taps, profile.oversample(), FrameSearch.BATCH_PERIODS * SyncField.periodChips(profile));
    }

    /** How far past a run the filter reads. */
    int reach() {
        return taps.length / 2;
    }

    void read(long position, int count, Samples out) {
        Fir.filter(history.samples, history.index(position) - reach(), taps, out, 0, count);
        Arithmetic.affine(out, 0, 1, 0, 0, 1, -dc.re(), -dc.im(), out, 0, count);
    }

    /** The same, one sample to a chip. */
    void readChips(long position, int count, Samples out, int at) {
        decimator.filter(history.samples, history.index(position) - reach(), out, at, count);
        Arithmetic.affine(out, at, 1, 0, 0, 1, -dc.re(), -dc.im(), out, at, count);
    }
}
