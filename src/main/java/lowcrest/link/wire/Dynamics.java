package lowcrest.link.wire;

/**
 * How a channel behaves in time, as its receiver has measured: motion, and bursts of interference. In a feedback message:
 *
 * <pre>
 *   Doppler (1) | bursts a second (1) | share of the time hit (1) | their strength in dB (1) | share of the last frame hit (1) | flags (1)
 * </pre>
 *
 * A rate v is 0, or 2^(v/14 − 3) Hz. A share v is (v/255)². The flag 1 says that the gains span the frame.
 */
public final class Dynamics {
    static final int BYTES = 6;

    private static final double STEPS_PER_OCTAVE = 14;
    private static final double LEAST_HZ = 0.125;

    /** The largest Doppler shift. */
    public double dopplerHz;

    public double burstRateHz;

    /** The share of the time that bursts hit. */
    public double burstShare;

    /** The noise under a burst over that elsewhere. */
    public double burstOverNoiseDb;

    /** The share that they hit of the frame which the message speaks of. */
    public double frameHitShare;

    /** Whether the message's gains are from all through that frame, and not from its end. */
    public boolean spansFrame;

    void write(byte[] out, int at) {
        out[at] = rate(dopplerHz);
        out[at + 1] = rate(burstRateHz);
        out[at + 2] = held(255 * Math.sqrt(burstShare));
        out[at + 3] = held(burstOverNoiseDb);
        out[at + 4] = held(255 * Math.sqrt(frameHitShare));
        out[at + 5] = (byte) (spansFrame ? 1 : 0);
    }

    void read(byte[] in, int at) {
        dopplerHz = hertz(in[at]);
        burstRateHz = hertz(in[at + 1]);
        burstShare = share(in[at + 2]);
        burstOverNoiseDb = in[at + 3] & 0xFF;
        frameHitShare = share(in[at + 4]);
        spansFrame = (in[at + 5] & 1) != 0;
    }

    private static byte rate(double hz) {
        return held(STEPS_PER_OCTAVE * Math.log(hz / LEAST_HZ) / Math.log(2));
    }

    private static double hertz(byte value) {
        return value == 0 ? 0 : LEAST_HZ * Math.pow(2, (value & 0xFF) / STEPS_PER_OCTAVE);
    }

    private static double share(byte value) {
        return Math.pow((value & 0xFF) / 255.0, 2);
    }

    private static byte held(double value) {
        return (byte) Math.max(0, Math.min(255, Math.round(value)));
    }
}
