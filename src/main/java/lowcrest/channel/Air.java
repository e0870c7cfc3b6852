package lowcrest.channel;

import java.util.Optional;
import java.util.stream.Stream;
import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Correlator;
import lowcrest.dsp.Decibels;
import lowcrest.dsp.GaussianNoise;
import lowcrest.dsp.SampleSink;
import lowcrest.dsp.Samples;
import lowcrest.dsp.Seeds;
import org.jspecify.annotations.Nullable;

/** Carries a stream from the amplifier's output to the receiver's converter. How the stream is cut changes nothing. */
public final class Air {
    /** No run handed to a listener is longer. */
    public static final int MAX_RUN = 8192;

    private static final int INPUT_RUN = MAX_RUN - 32;
    /** What the receiver's gain is set for when the SNR speaks of saturation: 6 dB of back-off. */
    private static final double USUAL_POWER_OVER_SATURATION = 0.25;

    /** Less of a disturbance than this past the band's edge is not worth a filter. */
    private static final double LEAST_SHARE_FILTERED = 1e-6;

    private AirSettings settings;
    private final @Nullable IqModulator modulator;
    private Multipath multipath;
    private final ClockDrift drift;
    private final Disturbance.@Nullable Source recordedNoise;
    private final Disturbance.@Nullable Source interferer;
    private final @Nullable EdgeFilter edge;
    private final @Nullable Oscillator oscillator;
    private final GaussianNoise noise;
    private double whiteNoisePower;
    private @Nullable FrontEnd frontEnd;
    private final int delaySamples;
    private final Correlator sums = new Correlator();
    private final Samples run = new Samples(MAX_RUN);
    private volatile @Nullable Air next;

    /** @param oversample the sample rate over the signal's bandwidth */
    public Air(AirSettings settings, double sampleRateHz, int oversample, long seed) {
        this(settings, sampleRateHz, oversample, 1, usualPower(settings), /* recorded= */ false, seed);
    }

    /**
     * Even ideal radios have a gain and a phase of their own, unless the signal is {@code recorded}. Such a signal may also fill the
     * whole sampled band, where any other keeps to its bandwidth.
     */
    private Air(
            AirSettings settings,
            double sampleRateHz,
            double rateOverBandwidth,
            double referencePower,
            double signalPower,
            boolean recorded,
            long seed) {
        this.settings = settings;
        boolean transparent = recorded && settings.impairments().hasIdealReceiver();
        LeakAndImage faults = settings.impairments().modulator();
        modulator = faults.equals(LeakAndImage.NONE)
                ? null
                : new IqModulator(faults, signalPower, Seeds.derive(seed, "modulator"));
        double occupiedShare = recorded ? 1 : 1 / rateOverBandwidth;
        int oversample = Multipath.chipSamples(rateOverBandwidth);
        edge = reachesEdge(settings, sampleRateHz, occupiedShare)
                ? new EdgeFilter(settings.carrierOffsetHz() / sampleRateHz, MAX_RUN)
                : null;
        delaySamples =
                (settings.channel().hasPathsBetweenSamples(sampleRateHz) ? Interpolator.halfWidth(oversample) : 0)
                        + (edge == null ? 0 : EdgeFilter.DELAY_SAMPLES);
        multipath = new Multipath(
                settings.channel(),
                settings.dopplerHz(),
                sampleRateHz,
                rateOverBandwidth,
                INPUT_RUN,
                Seeds.derive(seed, "fading"));
        drift = new ClockDrift(settings.ppm(), oversample, INPUT_RUN);
        oscillator = transparent && settings.carrierOffsetHz() == 0
                ? null
                : new Oscillator(settings, sampleRateHz, oversample, Seeds.derive(seed, "oscillator"));
        noise = new GaussianNoise(Seeds.derive(seed, "noise"));
        Optional<Disturbance> ambient = settings.surroundings().noise();
        double noisePower = referencePower
                * ambient.map(loop -> 1 / loop.shareInBand()).orElse(rateOverBandwidth)
                * Decibels.toPower(-settings.snrDb());
        whiteNoisePower = ambient.isEmpty() ? noisePower : 0;
        recordedNoise = ambient.map(loop -> loop.start(noisePower, Seeds.derive(seed, "noise")))
                .orElse(null);
        Optional<Interference> other = settings.surroundings().interference();
        double otherPower = referencePower * other.map(Interference::power).orElse(0.0);
        interferer = other.map(one -> one.signal().start(otherPower, Seeds.derive(seed, "interference")))
                .orElse(null);
        double otherHeard = otherPower
                * other.map(one -> one.signal().shareSampled(settings.carrierOffsetHz()))
                        .orElse(0.0);
        frontEnd = transparent
                ? null
                : new FrontEnd(
                        settings.impairments(), signalPower, noisePower + otherHeard, Seeds.derive(seed, "front end"));
    }

    /**
     * Air for samples that go in by {@link #pass}. Without impairments they keep their level, and without a carrier offset their
     * phase. A chip is the whole number of samples that fit in 1/bandwidth.
     *
     * @param referencePower what the SNR and the SIR speak of
     * @param signalPower what a receiver sets its gain for
     */
    public static Air forRecording(
            AirSettings settings,
            double sampleRateHz,
            double bandwidthHz,
            double referencePower,
            double signalPower,
            long seed) {
        return new Air(
                settings,
                sampleRateHz,
                sampleRateHz / bandwidthHz,
                referencePower,
                signalPower,
                /* recorded= */ true,
                seed);
    }

    /** Returns the power of a frame that the receiver sets its gain for, against the power that the SNR speaks of. */
    private static double usualPower(AirSettings settings) {
        return settings.reference() == AirSettings.Reference.FRAME ? 1 : USUAL_POWER_OVER_SATURATION;
    }

    /** Carries one frame, as it left an amplifier that saturates at this amplitude. */
    public void carry(Samples frame, int count, double saturationAmplitude, SampleSink listener) {
        takeChange();
        boolean ownPower = settings.reference() == AirSettings.Reference.FRAME;
        double amplitude =
                ownPower ? Math.sqrt(sums.energy(frame, 0, count) / count + Float.MIN_NORMAL) : saturationAmplitude;
        pass(frame, 0, count, (float) (1 / amplitude), listener);
    }

    /** Carries any run of a stream, times a gain. */
    public void pass(Samples x, int from, int count, float gain, SampleSink listener) {
        for (int done = 0; done < count; done += INPUT_RUN) {
            int length = Math.min(INPUT_RUN, count - done);
            Arithmetic.scale(x, from + done, gain, run, 0, length);
            if (modulator != null) {
                modulator.apply(run, length);
            }
            propagate(length, listener);
        }
    }

    /** How late a path of no delay comes out, which lets paths be interpolated and the band's edge be filtered. */
    public int delaySamples() {
        return delaySamples;
    }

    /** Lets time pass with nothing sent. */
    public void idle(long count, SampleSink listener) {
        takeChange();
        for (long done = 0; done < count; done += INPUT_RUN) {
            int length = (int) Math.min(INPUT_RUN, count - done);
            run.clear(0, length);
            propagate(length, listener);
        }
    }

    /**
     * From the next frame or silence on, this air has the other's channel, Doppler and white noise, and the receiver's gain for them.
     * The clocks run on, and so does fading that is the same in both. Any thread may call it; the other air is used up.
     */
    public void change(Air other) {
        next = other;
    }

    /** Moves to an independent state of the fading. */
    public void redrawFading() {
        multipath.redraw();
    }

    /** How many samples the receiver has had once the sender is at this position. Any thread may ask. */
    public long receiverPosition(long senderPosition) {
        return drift.outputs(senderPosition);
    }

    /** Whether the carrier offset takes the signal, or anything else on the air, out of the sampled band. */
    private static boolean reachesEdge(AirSettings settings, double sampleRateHz, double occupiedShare) {
        double offsetHz = settings.carrierOffsetHz();
        Surroundings around = settings.surroundings();
        return Math.abs(offsetHz) / sampleRateHz > (1 - occupiedShare) / 2
                || Stream.concat(around.noise().stream(), around.interference().map(Interference::signal).stream())
                        .anyMatch(other -> other.shareSampled(offsetHz) < 1 - LEAST_SHARE_FILTERED);
    }

    private void takeChange() {
        Air other = next;
        if (other != null && !other.settings.equals(settings)) {
            boolean sameFading = other.settings.channel().equals(settings.channel())
                    && other.settings.dopplerHz() == settings.dopplerHz();
            multipath = sameFading ? multipath : other.multipath;
            whiteNoisePower = other.whiteNoisePower;
            frontEnd = other.frontEnd;
            settings = other.settings;
        }
    }

    private void propagate(int count, SampleSink listener) {
        multipath.apply(run, 0, count);
        int heard = drift.apply(run, count);
        // These come before the oscillator: their offsets count from the signal's carrier, and they get its phase
        // noise.
        if (recordedNoise != null) {
            recordedNoise.addTo(run, heard);
        }
        if (interferer != null) {
            interferer.addTo(run, heard);
        }
        if (edge != null) {
            edge.apply(run, 0, heard);
        }
        if (oscillator != null) {
            oscillator.apply(run, heard);
        }
        if (whiteNoisePower > 0) {
            noise.add(run, 0, heard, whiteNoisePower);
        }
        if (frontEnd != null) {
            frontEnd.apply(run, heard);
        }
        listener.accept(run, heard);
    }
}
