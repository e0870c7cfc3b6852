package lowcrest.station;

import java.util.Optional;
import lowcrest.amplifier.Converter;
import lowcrest.amplifier.SimulatedAmplifier;
import lowcrest.amplifier.TrueAmplifier;
import lowcrest.amplifier.TrueEmission;
import lowcrest.channel.Air;
import lowcrest.channel.AirSettings;
import lowcrest.channel.ChannelModel;
import lowcrest.channel.Impairments;
import lowcrest.dsp.Decibels;
import lowcrest.dsp.SampleSink;
import lowcrest.dsp.Samples;
import lowcrest.frame.FrameLayout;
import lowcrest.modem.OutgoingFrame;
import lowcrest.modem.ReceiveChain;
import lowcrest.radio.Radio;
import lowcrest.radio.SampleListener;
import lowcrest.waveform.Profile;
import org.jspecify.annotations.Nullable;

/**
 * The one simulated path from a transmit chain to a receiver: converter, amplifier and air. It is a radio whose frames are heard at
 * once, on the sending thread. A {@link Station} can run on it, and a sweep can {@link #send} frames one by one.
 */
public final class Loopback implements Radio {
    private final Profile profile;
    private final @Nullable SimulatedAmplifier amplifier;
    private final Air air;
    private final long seed;
    private SampleSink receiver = SampleSink.NONE;
    private volatile @Nullable SampleListener listener;
    private @Nullable Samples amplified;
    private double pathGainDb = Double.NaN;

    /**
     * A path through an amplifier that the sender need not know.
     *
     * @param metered whether to measure what the amplifier emits
     */
    public Loopback(
            Profile profile, TrueAmplifier truth, Converter converter, boolean metered, AirSettings air, long seed) {
        this(
                profile,
                new SimulatedAmplifier(truth, converter, profile.sampleRateHz(), profile.oversample(), metered),
                new Air(air, profile.sampleRateHz(), profile.oversample(), seed),
                seed);
    }

    /** A path with no amplifier. */
    public Loopback(Profile profile, AirSettings air, long seed) {
        this(profile, null, new Air(air, profile.sampleRateHz(), profile.oversample(), seed), seed);
    }

    private Loopback(Profile profile, @Nullable SimulatedAmplifier amplifier, Air air, long seed) {
        this.profile = profile;
        this.amplifier = amplifier;
        this.air = air;
        this.seed = seed;
    }

    /** Returns a path that only adds white noise, at this SNR for a signal of unit power. */
    public static Loopback withNoise(Profile profile, double snrDb, long seed) {
        AirSettings awgn =
                new AirSettings(ChannelModel.AWGN, 0, snrDb, AirSettings.Reference.FRAME, 0, 0, Impairments.NONE);
        Air air = Air.forRecording(awgn, profile.sampleRateHz(), profile.bandwidthHz(), 1, 1, seed);
        Loopback loopback = new Loopback(profile, null, air, seed);
        loopback.setPathGainDb(0);
        return loopback;
    }

    /** Has everything that is heard lent to this sink, and returns this. */
    public Loopback into(SampleSink sink) {
        receiver = sink;
        return this;
    }

    /** Has everything that is heard decoded by this receive chain, and returns this. */
    public Loopback into(ReceiveChain chain) {
        return into((samples, count) -> chain.accept(samples, 0, count));
    }

    /** From now on a frame's SNR is this much above the air's when it is at the amplifier's saturation, whatever its own power. */
    public void setPathGainDb(double db) {
        pathGainDb = db;
    }

    /** Lets so much time pass for the amplifier alone, as if it had been on for that long. */
    void ageAmplifier(long samples) {
        if (amplifier != null) {
            amplifier.idle(samples);
        }
    }

    /** Moves to an independent state of the fading. */
    public void redrawFading() {
        air.redrawFading();
    }

    /** Any thread may call it; see {@link Air#change}. */
    void changeAir(AirSettings settings) {
        air.change(new Air(settings, profile.sampleRateHz(), profile.oversample(), seed));
    }

    /** Returns how many samples the receiver has had once the sender is at this position. Any thread may ask. */
    public long receiverPosition(long senderPosition) {
        return air.receiverPosition(senderPosition);
    }

    /** Returns what the amplifier has emitted so far, if it is metered. */
    public Optional<TrueEmission> emission() {
        return amplifier == null ? Optional.empty() : amplifier.emission();
    }

    /** Carries a frame, whose samples it may overwrite. */
    public void send(OutgoingFrame frame) {
        carry(frame.samples, frame.sampleCount(), frame.samples);
    }

    @Override
    public void transmit(Samples frame, int count) {
        amplified = amplified == null ? new Samples(FrameLayout.maxSamples(profile)) : amplified;
        carry(frame, count, amplified);
    }

    private void carry(Samples drive, int count, Samples scratch) {
        Samples emitted = drive;
        double saturation = 1;
        if (amplifier != null) {
            amplifier.amplify(drive, count, scratch);
            emitted = scratch;
            saturation = amplifier.saturationAmplitude();
        }
        if (Double.isNaN(pathGainDb)) {
            air.carry(emitted, count, saturation, receiver);
        } else {
            air.pass(emitted, 0, count, (float) (Decibels.toAmplitude(pathGainDb) / saturation), receiver);
        }
    }

    @Override
    public void idle(int count) {
        if (amplifier != null) {
            amplifier.idle(count);
        }
        air.idle(count, receiver);
    }

    /** Ends the stream of a listener that {@link #startReceiving} was given. */
    @Override
    public void endTransmission() {
        SampleListener last = listener;
        listener = null;
        if (last != null) {
            last.ended(null);
        }
    }

    @Override
    public void startReceiving(SampleListener sink) {
        listener = sink;
        into((samples, count) -> {
            if (listener != null && !sink.samples(samples, count)) {
                endTransmission();
            }
        });
    }

    @Override
    public boolean isRealTime() {
        return false;
    }
}
