package lowcrest.wifi;

import java.nio.ByteBuffer;
import lowcrest.dsp.Decibels;

/** One frame that was heard. The receiver reuses it, so it is valid only while the listener is being called. */
public final class WifiFrame {
    /** The PHYs that start with 802.11a's preamble and can be told apart. Only the first is decoded. */
    public enum Standard {
        A_G("802.11a/g"),
        N("802.11n"),
        AC("802.11ac");

        private final String label;

        Standard(String label) {
            this.label = label;
        }

        public String label() {
            return label;
        }
    }

    /** The PAPR is taken at this many times 20 MS/s. */
    public static final int PAPR_OVERSAMPLE = PeakMeter.OVERSAMPLE;

    final byte[] psdu = new byte[Layout.MAX_LENGTH];
    long start;
    int samples;
    Standard standard = Standard.A_G;
    Rate rate = Rate.MBPS_6;
    int length;
    boolean fcsOk;
    double snr;
    double errorPower;
    double peakOverMean;
    double carrierOffsetHz;

    WifiFrame() {}

    /** The short training field's first sample, at 20 MS/s; 0 if it began before the stream. */
    public long start() {
        return Math.max(0, start);
    }

    /** The time from the stream's start. */
    public long startNanos() {
        return start() * (long) (1e9 / WifiReceiver.SAMPLE_RATE_HZ);
    }

    public double durationS() {
        return samples / WifiReceiver.SAMPLE_RATE_HZ;
    }

    public Standard standard() {
        return standard;
    }

    public Rate rate() {
        return rate;
    }

    /** With its FCS; empty for a later standard. */
    public ByteBuffer psdu() {
        return ByteBuffer.wrap(psdu, 0, length).asReadOnlyBuffer();
    }

    public int length() {
        return length;
    }

    public boolean fcsOk() {
        return fcsOk;
    }

    /** From the difference between the two long symbols, so distortion that repeats is not counted. */
    public double snrDb() {
        return Decibels.ofPower(snr);
    }

    /** Against the points of the decoded bits; NaN for a later standard. */
    public double evmDb() {
        return Decibels.ofPower(errorPower);
    }

    /** From the long training field to the end: a gain that is still settling often spoils the short one. */
    public double paprDb() {
        return Decibels.ofPower(peakOverMean);
    }

    public double carrierOffsetHz() {
        return carrierOffsetHz;
    }
}
