package lowcrest.api;

import java.io.IOException;
import java.util.Objects;
import java.util.function.Consumer;
import lowcrest.config.ModeOptions;
import lowcrest.config.ProfileOptions;
import lowcrest.config.Values;
import lowcrest.modem.ReceiveChain;
import lowcrest.waveform.Profile;

/** Finds and decodes frames in a stream of samples. It needs only the profile: each frame's header names its mode. */
public final class Receiver {
    private final Profile profile;
    private final ReceiveChain chain;

    private Receiver(Values values, Consumer<Frame> listener) throws IOException {
        profile = ProfileOptions.resolve(values);
        chain = ReceiveChain.of(profile, frame -> listener.accept(new Frame(frame)));
        if (!values.isOn(ModeOptions.REFINE)) {
            chain.skipRefining();
        }
    }

    /**
     * Returns a receiver with the profile of these settings.
     *
     * @param listener gets every frame whose header could be read, good or not, on the thread that brings the samples
     */
    public static Receiver of(Settings settings, Consumer<Frame> listener) throws IOException {
        return new Receiver(settings.ofModem(), Objects.requireNonNull(listener));
    }

    /** Returns the rate that the samples must have. */
    public double sampleRateHz() {
        return profile.sampleRateHz();
    }

    /** Takes the next samples of the stream, which may be cut anywhere. */
    public void accept(Iq samples) {
        accept(samples, 0, samples.size());
    }

    /** Takes {@code count} samples of a buffer as the next of the stream. */
    public void accept(Iq samples, int from, int count) {
        Objects.checkFromIndexSize(from, count, samples.size());
        chain.accept(samples.samples, from, count);
    }

    /** Decodes what is pending. Call it at the end of the stream, and wherever samples were lost. */
    public void flush() {
        chain.flush();
    }
}
