package lowcrest.api;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import lowcrest.coding.Code;
import lowcrest.coding.Modulation;
import lowcrest.config.DriveOptions;
import lowcrest.config.ModeOptions;
import lowcrest.config.ProfileOptions;
import lowcrest.config.Values;
import lowcrest.fault.BadInput;
import lowcrest.frame.FrameLayout;
import lowcrest.link.FrameRoom;
import lowcrest.modem.OutgoingFrame;
import lowcrest.modem.WaveformChoice;
import lowcrest.modem.WaveformKind;
import lowcrest.waveform.Profile;

/**
 * Turns each payload into the samples of one frame, as a converter should get them: backed off and predistorted, not yet amplified.
 * It drives no radio. There is no feedback, so nothing is repeated, and {@code auto} is {@code ofdm}, {@code qpsk} and {@code
 * ldpc-1/2}. Frames may follow each other with any gap, or none.
 */
public final class Transmitter {
    private final List<String> warnings = new ArrayList<>();
    private final Profile profile;
    private final lowcrest.modem.Transmitter chain;
    private final int maxPayloadBytes;

    private Transmitter(Values values) throws IOException {
        profile = ProfileOptions.resolve(values);
        ModeOptions mode = new ModeOptions(values);
        WaveformChoice waveform = mode.waveformOr(WaveformKind.OFDM);
        Modulation modulation = mode.modulationOr(Modulation.QPSK);
        Code code = mode.code(Code.LDPC_1_2).code();
        int spacing = values.get(ModeOptions.TRAINING_SPACING);
        chain = new lowcrest.modem.Transmitter(
                profile, new DriveOptions(values).resolve(profile, warnings::add), waveform, modulation, code, spacing);
        int room = new FrameRoom(profile, spacing).bytes(waveform, modulation, code);
        maxPayloadBytes = values.has(ModeOptions.FRAME_BYTES) ? Math.min(room, mode.linkFrameBytes()) : room;
    }

    /** Returns a transmitter with the mode, amplifier and profile of these settings. */
    public static Transmitter of(Settings settings) throws IOException {
        return new Transmitter(settings.ofModem());
    }

    /** Returns the rate at which the samples must be played. */
    public double sampleRateHz() {
        return profile.sampleRateHz();
    }

    /** Returns the width of the signal. */
    public double bandwidthHz() {
        return profile.bandwidthHz();
    }

    /** Returns the most bytes that a frame holds. */
    public int maxPayloadBytes() {
        return maxPayloadBytes;
    }

    /** Returns a size of buffer that holds any frame. */
    public int maxFrameSamples() {
        return FrameLayout.maxSamples(profile);
    }

    /** Returns doubts about the settings, such as an amplifier's model that was measured at another rate. */
    public List<String> warnings() {
        return List.copyOf(warnings);
    }

    /** Returns the next frame in a new buffer of just its size. The payload has from 1 to {@link #maxPayloadBytes} bytes. */
    public Iq modulate(byte[] payload) {
        OutgoingFrame frame = next(payload, payload.length);
        return new Iq(frame.samples).copy(0, frame.sampleCount());
    }

    /**
     * Writes the next frame to the start of a buffer, without allocating.
     *
     * @param length how many of the payload's first bytes to send
     * @param out of {@link #maxFrameSamples} or more
     * @return the number of samples written
     */
    public int modulate(byte[] payload, int length, Iq out) {
        if (out.size() < maxFrameSamples()) {
            throw new BadInput("the buffer needs " + maxFrameSamples() + " samples, got " + out.size());
        }
        OutgoingFrame frame = next(payload, length);
        frame.samples.copyTo(0, out.samples, 0, frame.sampleCount());
        return frame.sampleCount();
    }

    private OutgoingFrame next(byte[] payload, int length) {
        Objects.checkFromIndexSize(0, length, payload.length);
        if (length < 1 || length > maxPayloadBytes()) {
            throw new BadInput("a frame of this mode holds from 1 to " + maxPayloadBytes() + " bytes, got " + length);
        }
        return chain.transmit(payload, length);
    }
}
