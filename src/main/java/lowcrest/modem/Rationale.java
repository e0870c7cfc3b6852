package lowcrest.modem;

import java.util.Arrays;

/** Why the link gave a frame its mode, and what it knew then. A figure that it did not have is NaN. */
public final class Rationale {
    /** What decided. */
    public enum Cause {
        NO_FEEDBACK("no feedback"),
        FRESH("best on a fresh report"),
        STALE("best on the mean channel"),
        REPEAT("repeat to combine"),
        INCREMENT("parity for a failed frame");

        private final String label;

        Cause(String label) {
            this.label = label;
        }

        public String label() {
            return label;
        }
    }

    public Cause cause = Cause.NO_FEEDBACK;

    /** The mean over the subcarriers in the latest feedback message. */
    public double reportedSnrDb;

    /** The effective SNR that the frame's symbols are expected to have, over what its code needs. */
    public double headroomDb;

    /** The standard deviation of the forecast. */
    public double doubtDb;

    /** What the outer loop has added to the code's need. */
    public double marginDb;

    public double chance;

    /** The motion and the share of the time under bursts, as the receiver last told of them. */
    public double dopplerHz;

    public double burstShare;

    /** Each waveform's best expected goodput in bit/s, by its id. */
    public final double[] goodputsBps = new double[WaveformKind.ALL.size()];

    /** Of datagrams, so far. */
    public long acknowledgedBytes;

    /** For a frame that was chosen blindly. */
    public void clear() {
        cause = Cause.NO_FEEDBACK;
        reportedSnrDb = Double.NaN;
        headroomDb = Double.NaN;
        doubtDb = Double.NaN;
        marginDb = Double.NaN;
        chance = Double.NaN;
        dopplerHz = Double.NaN;
        burstShare = Double.NaN;
        Arrays.fill(goodputsBps, Double.NaN);
    }
}
