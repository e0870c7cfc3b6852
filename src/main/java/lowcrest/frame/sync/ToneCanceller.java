package lowcrest.frame.sync;

import java.util.Arrays;
import lowcrest.dsp.Correlator;
import lowcrest.dsp.Samples;
import lowcrest.frame.Angles;
import lowcrest.waveform.Profile;

/**
 * Subtracts steady tones from the stream, run by run, before anything else reads it. Left in, a tone between two subcarriers
 * leaks into all of them, as 1/distance², and no weighting after the FFT can undo that. With no tone the samples are not
 * touched. DC is left to the {@link DcTracker}.
 */
public final class ToneCanceller {
    /** A strong tone's mirror image takes one too. */
    private static final int MOST_TONES = 4;
    /** The finder looks at every run for so many, at the start and after each find, and otherwise at one in so many. */
    private static final int EAGER_RUNS = 8;

    private static final int RUNS_PER_LOOK = 16;
    /** In bins of a run: a line nearer than this to a tone is its phase noise. */
    private static final double SKIRT_BINS = 2;

    private static final int DC_RUNS = 256;

    /** A tone is a sender's carrier leak if it is within so many bins of the carrier, and has at most this share of a frame's power. */
    private static final double LEAK_BINS = 0.05;

    private static final double MOST_LEAK_SHARE = 0.25;

    private final Profile profile;
    private final int size;
    private final ToneFinder finder;
    private final ToneTracker[] tones = new ToneTracker[MOST_TONES];
    private final Correlator sums = new Correlator();
    private long runs;
    private int eagerRuns;
    /** A plain mean, since the tracker's would jump after a tone that is near it. */
    private float dcRe;

    private float dcIm;

    private double carrierRadPerSample;
    private double mostLeakPower;

    public ToneCanceller(Profile profile) {
        this.profile = profile;
        size = DcTracker.RUN_CHIPS * profile.oversample();
        finder = new ToneFinder(size);
        Arrays.setAll(tones, n -> new ToneTracker(size));
    }

    /** Tells of the latest frame. Its sender's leak is from now on left in, since training measures that far better than a tracker can. */
    public void spareLeak(double carrierRadPerSample, double framePower) {
        this.carrierRadPerSample = carrierRadPerSample;
        mostLeakPower = MOST_LEAK_SHARE * framePower;
    }

    /** After a gap no phase is known. */
    void restart() {
        for (ToneTracker tone : tones) {
            tone.drop();
        }
        finder.forget();
        eagerRuns = EAGER_RUNS;
    }

    /** Works in place on the next run, which must then be shown to {@link #watch}. */
    void clean(Samples x, int from) {
        for (ToneTracker tone : tones) {
            if (tone.isInUse()) {
                double power = powerBesideDc(x, from);
                if (!Double.isFinite(power)) {
                    restart();
                    return;
                }
                tone.follow(x, from, dcRe, dcIm, power, !isLeak(tone));
                if (tone.isDc()) {
                    runs = 0; // the DC has stepped, as after a change of gain, so its mean starts again
                }
            }
        }
    }

    /** Looks for new tones in a cleaned run, whose sum is given. */
    void watch(Samples x, int from, Correlator sum) {
        float meanRe = (float) (sum.re() / size);
        float meanIm = (float) (sum.im() / size);
        if (!(Math.abs(meanRe) + Math.abs(meanIm) < 1e12f)) {
            return;
        }
        float weight = 1f / (float) Math.min(++runs, DC_RUNS);
        dcRe += weight * (meanRe - dcRe);
        dcIm += weight * (meanIm - dcIm);
        if (eagerRuns > 0 || runs % RUNS_PER_LOOK == 0) {
            eagerRuns = Math.max(0, eagerRuns - 1);
            consider(2 * Math.PI * finder.look(x, from, dcRe, dcIm) / size);
        }
    }

    /** The same for the stream's last samples, which are less than a run. */
    void finish(Samples x, int from, int count) {
        for (ToneTracker tone : tones) {
            if (!isLeak(tone)) {
                tone.finish(x, from, count);
            }
        }
    }

    /** Adds each tone's whole power to the noise of the subcarrier nearest to it, for a signal on this carrier. */
    public void addTo(float[] noise, double carrierRadPerSample) {
        for (ToneTracker tone : tones) {
            double turns = Angles.wrap(tone.radPerSample() - carrierRadPerSample) / (2 * Math.PI);
            int subcarrier = (int) Math.round(turns * profile.fftSize()) + noise.length / 2;
            if (subcarrier >= 0 && subcarrier < noise.length && !isLeak(tone)) {
                noise[subcarrier] += (float) (tone.power() * noise.length);
            }
        }
    }

    private boolean isLeak(ToneTracker tone) {
        return tone.power() < mostLeakPower && binsApart(tone.radPerSample(), carrierRadPerSample) < LEAK_BINS;
    }

    private void consider(double radPerSample) {
        if (Double.isNaN(radPerSample)) {
            return;
        }
        for (ToneTracker tone : tones) {
            if (tone.isInUse() && binsApart(radPerSample, tone.radPerSample()) < SKIRT_BINS) {
                return;
            }
        }
        for (ToneTracker tone : tones) {
            if (!tone.isInUse()) {
                tone.watch(radPerSample);
                eagerRuns = EAGER_RUNS;
                return;
            }
        }
    }

    private double binsApart(double radPerSample, double otherRadPerSample) {
        return Math.abs(Angles.wrap(radPerSample - otherRadPerSample)) * size / (2 * Math.PI);
    }

    private double powerBesideDc(Samples x, int from) {
        double energy = sums.energyAndSum(x, from, size);
        double shared = dcRe * sums.re() + dcIm * sums.im();
        return Math.max(0, (energy - 2 * shared) / size + dcRe * dcRe + dcIm * dcIm);
    }
}
