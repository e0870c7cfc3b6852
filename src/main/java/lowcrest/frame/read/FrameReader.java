package lowcrest.frame.read;

import lowcrest.coding.ChannelCoder;
import lowcrest.coding.Constellations;
import lowcrest.coding.bits.Crc16;
import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Correlator;
import lowcrest.dsp.Samples;
import lowcrest.frame.ControlCoder;
import lowcrest.frame.FrameHeader;
import lowcrest.frame.FrameLayout;
import lowcrest.frame.estimate.BurstCount;
import lowcrest.frame.estimate.ChannelEstimator;
import lowcrest.frame.estimate.ChannelState;
import lowcrest.frame.estimate.IqBalancer;
import lowcrest.frame.estimate.Observation;
import lowcrest.frame.sync.Acquisition;
import lowcrest.frame.sync.BandFilter;
import lowcrest.frame.sync.CombSearch;
import lowcrest.frame.sync.LongAcquisition;
import lowcrest.frame.sync.SyncSearch;
import lowcrest.frame.sync.ToneCanceller;
import lowcrest.frame.sync.Tuner;
import lowcrest.waveform.Profile;
import lowcrest.waveform.Waveform;
import org.jspecify.annotations.Nullable;

/** Reads one frame out of the stream, part by part. It is valid only while a {@link FrameScanner.Listener} is being called. */
public final class FrameReader {
    /** Unrelated blocks reach about 1/√subcarriers, and training 3 dB under the noise about 0.4. */
    private static final double LEAST_COHERENCE = 0.3;

    /** Noise alone leaves less than this in a response that has been smoothed over delay. */
    private static final double LEAST_SNR = 0.5;

    /** The one training block after a faint header gives its phase only roughly, so this error of it is tried too, either way. */
    private static final double FAINT_TURN_RAD = 0.7;

    private final Profile profile;
    private final Tuner tuner;
    private final ToneCanceller tones;
    private final Acquisition acquisition;
    private final IqBalancer balancer;
    private final ChannelEstimator channel;
    private final SegmentDemodulator segments;
    private final FrameHeader header = new FrameHeader();
    private final FrameLayout layout;
    private final Waveform control;
    private final ChannelCoder controlCoder;
    private final byte[] controlBytes = new byte[ControlCoder.MAX_BYTES];
    private final float[] controlSoft;

    private double meanDelaySamples;

    private final BurstCount bursts = new BurstCount();
    private final Correlator sums = new Correlator();
    private final ChannelState lastState;
    private final Samples lastResponse;

    FrameReader(Profile profile, Tuner tuner, BandFilter filter, ToneCanceller tones) {
        this.profile = profile;
        this.tuner = tuner;
        this.tones = tones;
        layout = new FrameLayout(profile);
        acquisition = new Acquisition(profile, tuner, filter);
        balancer = new IqBalancer(profile, tuner);
        channel = new ChannelEstimator(profile, tuner, layout);
        segments = new SegmentDemodulator(profile, channel);
        lastState = new ChannelState(profile.subcarriers());
        lastResponse = new Samples(profile.subcarriers());
        control = ControlCoder.waveform(profile);
        controlCoder = ControlCoder.coder(profile);
        controlSoft = new float[ControlCoder.maxBits(profile)];
    }

    public FrameHeader header() {
        return header;
    }

    /** The stream position of the frame's first sample. */
    public long start() {
        return tuner.frameStart;
    }

    public long end() {
        return start() + layout.samples();
    }

    public double carrierOffsetHz() {
        return carrierRadPerSample() * profile.sampleRateHz() / (2 * Math.PI);
    }

    double carrierRadPerSample() {
        return tuner.carrierRadPerSample + channel.residualRadPerSample();
    }

    /** What bursts did to the payload, once it has been read. */
    public BurstCount bursts() {
        return bursts;
    }

    /** Whether a burst hit the training or the payload. */
    boolean wasHit() {
        return channel.trainingsHit() > 0 || bursts.share > 0;
    }

    /** See {@link ChannelEstimator#isFast}. */
    public boolean fadesFast() {
        return channel.isFast();
    }

    /** How much faster the sender's sample clock runs than ours. */
    public double clockOffsetPpm() {
        return -1e6 * channel.clockError();
    }

    public void describeChannel(ChannelState state) {
        channel.describe(state);
        tones.addTo(state.noise, tuner.carrierRadPerSample);
    }

    /** Whether the last training block was where the header said, as it is not if samples were lost or a burst hit it. */
    public boolean isWhole() {
        return channel.endsWell(layout.hasLongPreamble() ? LEAST_COHERENCE / 2 : LEAST_COHERENCE)
                && !(channel.isFast() && endsInSilence());
    }

    /** A fast channel's blocks cannot be compared with each other, so only its power tells the last one from a pause. */
    private boolean endsInSilence() {
        channel.describe(lastState);
        channel.describe(channel.trainings() - 1, lastResponse);
        return sums.energy(lastResponse, 0, profile.subcarriers())
                < LEAST_SNR * profile.subcarriers() * lastState.meanNoise();
    }

    public int trainings() {
        return channel.trainings();
    }

    /** Writes the response at one training block, on the scale of the raw samples, and returns its stream position. */
    public long describeTraining(int training, Samples response) {
        return start() + channel.describe(training, response);
    }

    /** Writes the whole frame at its received level, less DC, IQ imbalance and carrier offset. */
    public void readSamples(Samples out) {
        tuner.read(0, layout.samples(), out);
        Arithmetic.scale(out, 0, 1 / tuner.gain, out, 0, layout.samples());
    }

    /** Writes a run of the frame as {@link #readSamples} does, at about unit power and timed by the paths' mean delay; false if the receiver clipped in it. */
    public boolean readUnclipped(int offset, int count, Samples out) {
        int delayed = offset + (int) Math.round(meanDelaySamples + channel.clockError() * offset);
        tuner.read(delayed, count, out);
        return !tuner.clips(delayed, count);
    }

    public FrameLayout layout() {
        return layout;
    }

    /** Makes {@link #readPayload} also write its equalised symbols here; null for nowhere. */
    public void keepSymbolsIn(@Nullable Samples out) {
        segments.keptSymbols = out;
    }

    /** How many symbols the payload holds, with a waveform as it is configured. */
    public int payloadSymbols(Waveform waveform) {
        return layout.payloadSymbols(waveform);
    }

    /** Reads the header's count of parameter bytes; false if their CRC is wrong. */
    public boolean readParameters(byte[] parameters) {
        if (header.parameterBytes == 0) {
            return true;
        }
        readControl(1, layout.parameterBlocks(), header.parameterBytes + Crc16.BYTES);
        System.arraycopy(controlBytes, 0, parameters, 0, header.parameterBytes);
        return Crc16.matches(controlBytes, header.parameterBytes);
    }

    /** For the next payload: clipping has scaled its symbols by this gain, and added this share of their power as noise. */
    public void expectClipping(float gain, float distortion) {
        segments.expectClipping(gain, distortion);
    }

    /**
     * Demodulates the payload to soft bits and returns their count, which is 0 if they would not fit.
     *
     * @param kept takes its symbols if there is room, or is null
     */
    public int readPayload(Waveform waveform, Constellations constellations, float[] soft, @Nullable Observation kept) {
        int total = layout.payloadSymbols(waveform);
        if (constellations.bits(total) > soft.length) {
            return 0;
        }
        segments.startPayload(total <= Observation.MAX_SYMBOLS ? kept : null);
        for (int s = 1, done = 0; done < total; s++) {
            done += segments.demodulate(
                    layout.payloadStart(s), layout.payloadBlocks(s), waveform, constellations, soft, total, done);
        }
        segments.countBursts(layout.samples() - layout.segmentStart(1), bursts);
        return constellations.bits(total);
    }

    /** Looks for a frame where the search has proposed one; see {@link Acquisition#acquire}. */
    boolean readHeader(SyncSearch proposal, boolean far) {
        layout.setHeaderOnly(/* isLong= */ false);
        return acquisition.acquire(proposal, far, layout) && decodeHeader(acquisition.meanDelaySamples());
    }

    /** Looks for a frame with a long preamble, where its comb has been found. */
    boolean readHeader(CombSearch proposal, LongAcquisition by) {
        layout.setHeaderOnly(/* isLong= */ true);
        return by.acquire(proposal) && decodeHeader(by.meanDelaySamples());
    }

    /** Looks for a frame like the last, which had this carrier and amplitude, near a start. */
    boolean readHeader(long roughStart, double carrierRadPerSample, double amplitude) {
        layout.setHeaderOnly(/* isLong= */ false);
        return acquisition.resume(roughStart, carrierRadPerSample, (float) (1 / amplitude), layout)
                && decodeHeader(acquisition.meanDelaySamples());
    }

    /** Whether the proposed frame has a good header once I and Q are exchanged. */
    boolean isMirrored(SyncSearch proposal) {
        tuner.mirrored = true;
        boolean found = readHeader(proposal, /* far= */ true);
        tuner.mirrored = false;
        return found;
    }

    private boolean decodeHeader(double pathsDelaySamples) {
        meanDelaySamples = pathsDelaySamples;
        header.longPreamble = layout.hasLongPreamble();
        channel.estimate(meanDelaySamples);
        boolean good = readsHeader();
        if (layout.hasLongPreamble()) {
            good = good || readsHeaderTurned(FAINT_TURN_RAD) || readsHeaderTurned(-2 * FAINT_TURN_RAD);
        }
        double residual = channel.residualRadPerSample();
        if (!good || !layout.set(header)) {
            return false;
        }
        tuner.carrierRadPerSample += residual;
        return true;
    }

    /** Reads the header with the phase at its end turned further by so much. */
    private boolean readsHeaderTurned(double rad) {
        channel.turnLastTraining(rad);
        return readsHeader();
    }

    private boolean readsHeader() {
        readControl(0, layout.headerBlocks(), FrameHeader.BYTES);
        return header.unpack(controlBytes);
    }

    /** Estimates the channel once the whole frame has arrived; false if its end is not where the header said. */
    boolean readTraining() {
        bursts.clear();
        balancer.learn(layout);
        channel.estimate(meanDelaySamples);
        tones.spareLeak(carrierRadPerSample(), 1 / (tuner.gain * tuner.gain));
        return isWhole();
    }

    private void readControl(int firstSegment, int blocks, int bytes) {
        int total = control.symbols(blocks);
        segments.startControl();
        for (int s = firstSegment, done = 0; done < total; s++) {
            done += segments.demodulate(
                    layout.segmentStart(s),
                    layout.controlBlocks(s),
                    control,
                    ControlCoder.MODULATION,
                    controlSoft,
                    total,
                    done);
        }
        controlCoder.decode(
                ControlCoder.CODE,
                controlSoft,
                total * ControlCoder.MODULATION.bits(),
                ControlCoder.SCRAMBLER_SEED,
                controlBytes,
                bytes);
    }
}
