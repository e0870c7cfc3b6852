package lowcrest.waveform;

/**
 * A waveform family's own form of channel state information (CSI), which a receiver feeds back in place of each subcarrier's gain
 * and noise when a frame asks for it. An instance keeps scratch memory and serves one thread.
 */
public interface CsiFormat {
    /** Marks the form in a feedback message: from 1 to 3, and different for each family. */
    int id();

    /** Whether a frame with these parameters asks for this form. If so, {@link #write} follows that request from now on. */
    boolean takeRequest(byte[] parameters, int length);

    /** Writes the channel at {@code at}, in at most two bytes a subcarrier, and returns the length. */
    int write(float[] gain, float[] noise, byte[] out, int at);

    /** Reads each subcarrier's SNR, and the receiver's plan; false, with nothing changed, if the bytes are malformed. */
    boolean read(byte[] in, int at, int length, float[] snr, Advice advice);
}
