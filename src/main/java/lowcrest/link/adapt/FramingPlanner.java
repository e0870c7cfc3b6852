package lowcrest.link.adapt;

import java.util.Arrays;
import lowcrest.frame.FrameHeader;
import lowcrest.frame.FrameLayout;
import lowcrest.frame.LinkTiming;
import lowcrest.frame.estimate.ChannelEstimator;
import lowcrest.frame.estimate.PhaseTracker;
import lowcrest.frame.estimate.WienerInterpolator;
import lowcrest.link.wire.Dynamics;
import lowcrest.modem.Framer;
import lowcrest.waveform.Profile;
import lowcrest.waveform.Waveform;

/** Chooses a frame's length and training spacing, from the motion and bursts that the receiver has measured. */
final class FramingPlanner {
    /** Beyond this the oscillators' phase wanders too far between training blocks. */
    private static final int WIDEST_SPACING = 48;

    private static final int[] SPACINGS = FrameHeader.TRAINING_SPACINGS.stream()
            .mapToInt(blocks -> blocks)
            .sorted()
            .toArray();

    /** With training any further apart, the receiver could no longer tell that the channel had become faster. */
    private static final double MOST_STEP_RAD = 1.35;

    /** A real code and constellation need about so many times the SNR of Shannon's formula. */
    private static final double GAP = 2.5;

    /** The table of thresholds was measured with so many training blocks in a frame. */
    private static final double USUAL_TRAININGS = 7;

    /** With this doubt a frame may lack as much again as it brought, and a receiver has no room for that much of a long one. */
    private static final double WIDE_DOUBT = 0.15;

    /** From this turn on, twice the usual length holds fades enough. */
    private static final double ENOUGH_FADES_RAD = 12;

    /** Under this SNR a datagram fills a usual frame, and feedback is too noisy to follow fading by. */
    static final double WEAK_SNR = 1.2;

    /** A frame with a long preamble is so many times the usual length. */
    private static final int AFTER_LONG_PREAMBLE = 7;

    /** So many usual frames outlast the usual wait for feedback. */
    private static final int SHORT_GUESSES = 4;

    private final Profile profile;
    private final PolicyTuning tuning;

    private final int usualBlocks;

    private final int preambleSamples;
    private final WienerInterpolator wiener = new WienerInterpolator();
    private final int[] starts = new int[WienerInterpolator.TAPS];

    /** For each spacing, the error of the receiver's channel estimate, over the mean signal. */
    private final double[] errors = new double[SPACINGS.length];

    private double spreadRadPerSample;
    private double snr = Double.POSITIVE_INFINITY;
    private double burstShare;

    /** A call or a probe is too short to show slow motion. */
    private boolean knowsMotion;

    FramingPlanner(Profile profile, PolicyTuning tuning) {
        this.tuning = tuning;
        this.profile = profile;
        usualBlocks = LinkTiming.usualBlocks(profile);

        preambleSamples = new FrameLayout(profile).samples();
        spreadRadPerSample = tuning.get(Knob.FIRST_BLOCK_RAD) / profile.blockSamples();
    }

    /** Takes feedback on a frame of so many samples. */
    void learn(Dynamics dynamics, long frameSamples) {
        knowsMotion |= frameSamples >= (long) usualBlocks / 4 * profile.blockSamples();
        spreadRadPerSample = 2 * Math.PI * dynamics.dopplerHz / profile.sampleRateHz();
    }

    /**
     * Returns the payload blocks to aim for. A frame is long unless the channel moves slowly enough to be followed by prompt feedback, which
     * takes short ones, or bursts are so long that a frame must fit between them.
     */
    int blocks(FrameForecast forecast, double longTermSnr, boolean longPreamble) {
        boolean late = forecast.ageSamples > tuning.get(Knob.LATE_FRAMES) * usualBlocks * profile.blockSamples();
        int times;
        if (longTermSnr < WEAK_SNR) {
            times = longPreamble ? AFTER_LONG_PREAMBLE : 4;
        } else if (!isSlow()) {
            times = usualRad() < ENOUGH_FADES_RAD ? 4 : 2;
        } else if (forecast.still || late) {
            times = forecast.doubt < WIDE_DOUBT ? 4 : 2;
        } else {
            times = forecast.followed && forecast.doubt > tuning.get(Knob.SMALL_DOUBT) ? 1 : 2;
        }
        int most = LinkTiming.longBlocks(profile, times);
        int best = most;
        double bestShare = 0;
        for (int blocks = most; forecast.bursts.exists() && blocks >= usualBlocks / 8; blocks /= 2) {
            double samples = (double) blocks * profile.blockSamples();
            double share = forecast.bursts.deliverable(samples) * samples / (samples + preambleSamples);
            if (share > bestShare) {
                bestShare = share;
                best = blocks;
            }
        }
        return best;
    }

    /** Whether a usual frame lies in one fade, or in a few at most. */
    boolean isSlow() {
        return usualRad() <= tuning.get(Knob.FEW_FADES_RAD);
    }

    private double usualRad() {
        return spreadRadPerSample * usualBlocks * profile.blockSamples();
    }

    /** The payload blocks of a frame that follows so many others with no feedback yet. The first are short, so as not to delay the use of it. */
    int guessedBlocks(int guesses) {
        return guesses < SHORT_GUESSES ? usualBlocks : LinkTiming.longBlocks(profile, 2);
    }

    /** Works out each spacing's error, for a frame of so many blocks at this mean SNR. */
    void predict(int blocks, double meanSnr, BurstForecast bursts) {
        snr = meanSnr;
        burstShare = bursts.meanShare();
        for (int n = 0; n < SPACINGS.length; n++) {
            // Where bursts take a share of the training, the rest lies further apart.
            double step = (Math.min(SPACINGS[n], blocks) + 1.0)
                    * profile.blockSamples()
                    / (1 - 1.5 * Math.min(0.4, bursts.meanShare()));
            double segments = Math.max(1, blocks * profile.blockSamples() / step);
            double stepRad = spreadRadPerSample * step;
            errors[n] = ChannelEstimator.isFast(stepRad * segments, segments)
                    ? wienerError(step, segments)
                    : 0.003 * Math.pow(stepRad, 4)
                            + tuning.get(Knob.NOISE_LEFT) / snr * Math.max(0, 1 / (segments + 2) - 1 / USUAL_TRAININGS);
        }
    }

    /** The mean variance of the oscillators' phase between two training blocks, at which it is known. */
    double phaseWander(int spacing) {
        return PhaseTracker.walkVariance((spacing + 1) * profile.blockS())
                / 6
                * (1 + tuning.get(Knob.HIT_WANDER) * burstShare);
    }

    /** Returns the spacing with which this waveform carries the most. */
    int spacing(Waveform waveform, boolean tracked) {
        // Under the noise, one training block gives the phase only roughly, and several must be near enough to be
        // averaged.
        double widest = knowsMotion
                ? Math.max(tuning.get(Knob.FAINT_SPACING), WIDEST_SPACING * Math.min(1, Math.sqrt(snr)))
                : Framer.DEFAULT_TRAINING_SPACING;
        int best = Framer.DEFAULT_TRAINING_SPACING;
        double most = 0;
        for (int n = 0; n < SPACINGS.length && SPACINGS[n] <= widest; n++) {
            double bits = Math.log1p(1
                    / (GAP
                            * (1 / snr
                                    + error(SPACINGS[n], tracked)
                                    + tuning.get(Knob.WANDER_LEFT) * phaseWander(SPACINGS[n]))));
            double rate = bits * waveform.symbols(SPACINGS[n]) / (SPACINGS[n] + 1);
            boolean measurable = spreadRadPerSample * (SPACINGS[n] + 1) * profile.blockSamples() < MOST_STEP_RAD;
            if (rate > most && (measurable || most == 0)) {
                most = rate;
                best = SPACINGS[n];
            }
        }
        return best;
    }

    /** The error of the receiver's channel estimate with this spacing, over the mean signal.
     *
     * @param tracked whether the receiver follows the channel from its decisions when a frame fails
     */
    double error(int spacing, boolean tracked) {
        double error = errors[Arrays.binarySearch(SPACINGS, spacing)];
        return tracked
                ? error
                : error
                        + (tuning.get(Knob.UNTRACKED_HARM) - 1)
                                * Math.max(0, error - tuning.get(Knob.NOISE_LEFT) / snr);
    }

    /** The first and last segments have training on one side only, and so a larger error than the others. */
    private double wienerError(double step, double segments) {
        int taps = (int) Math.min(starts.length, segments + 1);
        for (int tap = 0; tap < taps; tap++) {
            starts[tap] = (int) (tap * step);
        }
        wiener.set(starts, 0, taps, spreadRadPerSample, tuning.get(Knob.NOISE_LEFT) / snr);
        double outer = Math.min(1, 1.5 / segments);
        return outer * wiener.aim(0.3 * step) + (1 - outer) * wiener.aim((Math.floorDiv(taps - 1, 2) + 0.3) * step);
    }
}
