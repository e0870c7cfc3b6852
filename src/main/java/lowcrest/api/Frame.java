package lowcrest.api;

import java.util.Arrays;
import lowcrest.modem.ReceivedFrame;

/** A frame that a {@link Receiver} heard. */
public final class Frame {
    private final boolean good;
    private final byte[] payload;
    private final int number;
    private final String mode;
    private final long startSample;
    private final double carrierOffsetHz;

    Frame(ReceivedFrame heard) {
        good = heard.status == ReceivedFrame.Status.GOOD;
        payload = Arrays.copyOf(heard.payload, good ? heard.header.payloadBytes : 0);
        number = heard.header.frameNumber;
        mode = heard.mode == null ? "unknown" : heard.mode.toString();
        startSample = heard.startSample;
        carrierOffsetHz = heard.status == ReceivedFrame.Status.CUT_SHORT ? Double.NaN : heard.carrierOffsetHz;
    }

    /** Returns whether its payload passed the CRC. */
    public boolean isGood() {
        return good;
    }

    /** Returns a copy of its payload, which is empty unless the frame is good. */
    public byte[] payload() {
        return payload.clone();
    }

    /** Returns the sender's count of frames, modulo 4096. A jump shows frames that were not heard at all. */
    public int number() {
        return number;
    }

    /** Returns its waveform, modulation and code, such as {@code wht qpsk ldpc-1/2}, or {@code unknown}. */
    public String mode() {
        return mode;
    }

    /** Returns where it starts, counted from the stream's first sample. */
    public long startSample() {
        return startSample;
    }

    /** Returns how far its carrier was from the centre, or NaN if the frame was cut short. */
    public double carrierOffsetHz() {
        return carrierOffsetHz;
    }
}
