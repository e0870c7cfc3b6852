package lowcrest.frame.sync;

import java.util.Arrays;
import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Correlator;
import lowcrest.dsp.Samples;
import lowcrest.dsp.transform.Fft;
import lowcrest.frame.LongSync;
import lowcrest.frame.SyncField;
import lowcrest.waveform.Profile;

/**
 * Finds the comb of a {@link LongSync}. For each carrier offset it adds up the power at the four tones, over that of the noise. No tone counts
 * for more than a share of the threshold, so a steady interferer cannot pass alone.
 */
public final class CombSearch {
    /** The comb is longer than a window by one hop, so some window lies wholly in it. */
    private static final int WINDOW_CHIPS = 1024;

    private static final int HOP_CHIPS = LongSync.COMB_CHIPS - WINDOW_CHIPS;

    /** A frame starts at most so far before the best window, and so far after its start. */
    private static final int MOST_EARLY_CHIPS = 900;

    private static final int MOST_LATE_CHIPS = 400;

    /** The window is padded to twice its length, so that a tone between two bins loses under 1 dB. */
    private static final int SIZE = 2 * WINDOW_CHIPS;

    private static final int SPACING_BINS = (int) (LongSync.SPACING * SIZE);
    private static final int[] TONES = {-2, -1, 1, 2};

    /** Noise alone passes a few times a second at 2 MHz. At an SNR of −11 dB each tone has about 18. */
    private static final float THRESHOLD = 23;

    private static final float MOST_PER_TONE = 8.5f;
    private static final int PENDING_HOPS = 3;

    private final SampleHistory history;
    private final BandFilter filter;
    private final int oversample;
    private final int reachBins;
    private final int batchChips;
    private final Fft fft = new Fft(SIZE);
    private final Samples chips = new Samples(SIZE);
    private final Samples spectrum = new Samples(SIZE);
    private final Samples batch;
    private final float[] powers = new float[SIZE];
    private final Correlator sums = new Correlator();

    private long origin;
    private long hopsDone;
    private long firstPassed;
    private long bestHop;
    private double best;
    private int bestBin;

    public CombSearch(Profile profile, SampleHistory history, BandFilter filter) {
        this.history = history;
        this.filter = filter;
        oversample = profile.oversample();
        reachBins = (int) (Math.min(0.25, Acquisition.maxOffsetBandwidths(profile)) * SIZE);
        batchChips = Math.min(HOP_CHIPS, FrameSearch.BATCH_PERIODS * SyncField.periodChips(profile));
        batch = new Samples(batchChips);
    }

    /** How far a proposal's latest start can lie after the true one. */
    public static int mostDoubtSamples(Profile profile) {
        return (MOST_EARLY_CHIPS + MOST_LATE_CHIPS) * profile.oversample();
    }

    /** Looks next for frames that start at {@code position} or later. */
    public void restartAt(long position) {
        origin = position;
        hopsDone = 0;
        best = 0;
    }

    /** Moves on, when nothing was where it proposed. */
    public void reject() {
        best = 0;
    }

    /** Searches what has arrived. After it returns true, it must be restarted or told to {@link #reject}. */
    public boolean scan() {
        // The first hop is read with the second, since a short sync field is usually found before either is needed.
        while (origin + Math.max(2, hopsDone + 1) * HOP_CHIPS * oversample + filter.reach() <= history.end()) {
            readHop();
            if (hopsDone > 1) {
                judge();
            }
            if (best > 0 && hopsDone - firstPassed >= PENDING_HOPS) {
                return true;
            }
        }
        return false;
    }

    /** Where the best window starts. */
    long windowStart() {
        return origin + (bestHop - 2) * HOP_CHIPS * oversample;
    }

    /** The latest that the proposed frame can start. */
    public long latestStart() {
        return windowStart() + (long) MOST_LATE_CHIPS * oversample;
    }

    /** No start before this can still be proposed. */
    public long earliestStart() {
        return Math.max(
                origin, origin + (((best > 0 ? bestHop : hopsDone) - 2) * HOP_CHIPS - MOST_EARLY_CHIPS) * oversample);
    }

    /** The carrier offset, in radians a sample. A channel that hides one tone can make it wrong by one spacing. */
    double carrierRadPerSample() {
        return 2 * Math.PI * bestBin / SIZE / oversample;
    }

    private void readHop() {
        chips.copyTo(HOP_CHIPS, chips, 0, HOP_CHIPS);
        for (int done = 0; done < HOP_CHIPS; done += batchChips) {
            filter.readChips(origin + (hopsDone * HOP_CHIPS + done) * oversample, batchChips, batch, 0);
            batch.copyTo(0, chips, HOP_CHIPS + done, batchChips);
        }
        hopsDone++;
    }

    private void judge() {
        fft.forward(chips, 0, spectrum, 0);
        Arrays.fill(powers, 0);
        Arithmetic.addPower(spectrum, powers, SIZE);
        // The filter is flat over the middle half of the band.
        float noise = (float) ((sums.sum(powers, 0, SIZE / 4) + sums.sum(powers, 3 * SIZE / 4, SIZE / 4)) * 2 / SIZE);
        float most = MOST_PER_TONE * noise;
        for (int bin = -reachBins; bin <= reachBins; bin++) {
            float held = 0;
            float whole = 0;
            for (int tone : TONES) {
                float power = powers[(bin + tone * SPACING_BINS) & (SIZE - 1)];
                held += power < most ? power : most;
                whole += power;
            }
            if (held > THRESHOLD * noise && whole > best * noise) {
                firstPassed = best > 0 ? firstPassed : hopsDone;
                best = whole / noise;
                bestHop = hopsDone;
                bestBin = bin;
            }
        }
    }
}
