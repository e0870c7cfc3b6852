package lowcrest.link;

import lowcrest.frame.LongSync;
import lowcrest.link.wire.Feedback;
import lowcrest.modem.FramePlan;
import lowcrest.waveform.Profile;

/** What a link's feedback says of how faint it is, and so how its frames must start and how often its control messages repeat their codeword. */
public final class Faintness {
    /** Under this SNR the short preamble begins to be missed. */
    private static final double FAINT_SNR = 0.6;

    /** The long header needs a channel that turns by less than this many cycles in a chip. */
    private static final double MOST_DOPPLER = 2.5e-5;

    /** The most robust mode needs half of this SNR, and its repeats add up. */
    private static final double SURE_SNR = 1.3;

    private static final double SMALL_CHANGE = 0.4;

    /** Enough for the weakest frame that can be found. */
    public static final int MOST_REPEATS = 20;

    private final Profile profile;
    private double snr = Double.POSITIVE_INFINITY;
    private boolean moving;

    public Faintness(Profile profile) {
        this.profile = profile;
    }

    /** Takes a feedback message. Each subcarrier counts by its own SNR, so a tone does not make a strong link faint. */
    public void take(Feedback fedBack) {
        double sum = 0;
        for (int k = 0; k < profile.subcarriers(); k++) {
            sum += fedBack.channel.gain[k] / fedBack.channel.noise[k];
        }
        double latest = sum / profile.subcarriers();
        // A faint frame's SNR is itself noisy, so small changes are smoothed.
        snr = Math.abs(Math.log(latest / snr)) < SMALL_CHANGE ? snr + (latest - snr) / 4 : latest;
        moving = fedBack.dynamics.dopplerHz > MOST_DOPPLER * profile.bandwidthHz();
    }

    /** The mean of the subcarriers' SNRs; infinite before any feedback. */
    public double snr() {
        return snr;
    }

    public FramePlan.Preamble preamble() {
        return moving
                ? FramePlan.Preamble.SHORT
                : snr < FAINT_SNR ? FramePlan.Preamble.LONG : FramePlan.Preamble.AS_NEEDED;
    }

    /** The copies of a codeword in the most robust mode that are sure to arrive. More than the usual help only behind a long preamble. */
    public int repeats() {
        return (int) Math.max(1, Math.min(LongSync.suits(profile) ? MOST_REPEATS : 1, Math.ceil(SURE_SNR / snr)));
    }
}
