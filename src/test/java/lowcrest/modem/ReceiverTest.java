package lowcrest.modem;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.stream.IntStream;
import lowcrest.Allocations;
import lowcrest.Fixtures;
import lowcrest.amplifier.Amplifier;
import lowcrest.amplifier.RappAmplifier;
import lowcrest.amplifier.drive.DriveTarget;
import lowcrest.channel.Air;
import lowcrest.channel.AirSettings;
import lowcrest.channel.ChannelModel;
import lowcrest.channel.Impairments;
import lowcrest.coding.Code;
import lowcrest.coding.Loading;
import lowcrest.coding.Modulation;
import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Decibels;
import lowcrest.dsp.GaussianNoise;
import lowcrest.dsp.SampleSink;
import lowcrest.dsp.Samples;
import lowcrest.dsp.Simd;
import lowcrest.frame.FrameHeader;
import lowcrest.frame.FrameLayout;
import lowcrest.frame.FrameWriter;
import lowcrest.modem.drive.DriveSettings;
import lowcrest.waveform.Advice;
import lowcrest.waveform.Profile;
import lowcrest.waveform.Waveform;
import lowcrest.waveform.WaveformSettings;
import lowcrest.waveform.ofdm.Ofdm;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("on-25")
class ReceiverTest {
    private static final Profile PROFILE = Profile.DEFAULT;
    private static final AirSettings CHEAP = AirSettings.cheap(ChannelModel.AWGN, 0, 25);

    /**
     * With no code, the subcarrier under a cheap radio's DC spike is too poor for the densest constellations. Its floor, near
     * 33 dB of SNR, also leaves 1024-QAM no margin above half rate.
     */
    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void everyModeArrives(boolean cheap) {
        HeardStream stream = new HeardStream(new AirSettings(
                ChannelModel.AWGN,
                0,
                40,
                AirSettings.Reference.FRAME,
                40,
                2.4e9,
                cheap ? Impairments.CHEAP : Impairments.NONE));
        List<Mode> modes = Mode.ALL.stream()
                .filter(mode -> !mode.isLoaded())
                .filter(mode -> mode.waveform().id() <= WaveformKind.GMC.id() || mode.code() == Code.CONV_1_2)
                .filter(mode -> !mode.code().isIterative() || mode.waveform().equals(WaveformKind.OFDM))
                .filter(mode -> mode.modulation().bits() < 10
                        || (cheap ? mode.code() == Code.CONV_1_2 : mode.code() != Code.NONE))
                .filter(mode ->
                        !cheap || mode.code() != Code.NONE || mode.modulation().bits() < 6)
                .toList();
        stream.idle(5000);
        for (Mode mode : modes) {
            stream.add(HeardStream.transmitter(mode.waveform(), mode.modulation(), mode.code())
                    .transmit(Fixtures.bytes(150, mode.index()), 150));
        }
        stream.idle(100);
        assertEquals(modes.stream().map(mode -> mode + " GOOD").toList(), stream.receive(frame -> {
            assertArrayEquals(
                    Fixtures.bytes(150, frame.mode.index()), Arrays.copyOf(frame.payload, 150), frame.mode.toString());
            return Mode.ALL.get(frame.mode.index()) + " " + frame.status;
        }));
    }

    /** The receiver is told nothing: each frame has another loading, on any waveform with a symbol for each subcarrier. */
    @Test
    void aLoadedFrameCarriesItsOwnLoading() {
        SplittableRandom random = new SplittableRandom(1);
        HeardStream stream = new HeardStream(CHEAP.withSnrDb(38));
        Framer framer = new Framer(PROFILE);
        Modulator modulator = new Modulator(PROFILE);
        OutgoingFrame frame = new OutgoingFrame(PROFILE);
        List<String> sent = new ArrayList<>();
        Function<Loading, String> levels = loading -> IntStream.range(0, loading.groups())
                .mapToObj(loading::level)
                .toList()
                .toString();
        for (int n = 0; n < 24; n++) {
            WaveformChoice choice = n % 2 == 0
                    ? WaveformKind.OFDM.with(WaveformSettings.DEFAULTS)
                    : WaveformKind.GMC.with(WaveformSettings.of(
                            Map.of("pulse", List.of("weak", "strong", "hann").get(n % 3))));
            frame.plan.mode =
                    Mode.of(choice.kind(), Modulation.QPSK, Code.CONV_1_2).loaded();
            frame.plan.loading.set(random.ints(128, n % 8 == 0 ? 1 : 0, 19).toArray(), 1 << n % 8);
            frame.plan.parameterBytes = choice.planner().plan(new float[0], frame.plan.parameters);
            frame.plan.trainingSpacing = 2 << n % 5;

            random.nextBytes(frame.payload);
            framer.seal(frame, 2000);
            modulator.modulate(frame);
            Arithmetic.scale(frame.samples, 0, 0.2f, frame.samples, 0, frame.sampleCount());
            stream.add(frame);
            sent.add(frame.plan.mode + " GOOD " + levels.apply(frame.plan.loading));
        }
        stream.idle(100);

        assertEquals(
                sent, stream.receive(heard -> heard.mode + " " + heard.status + " " + levels.apply(heard.loading)));
    }

    /** The radio's DC stops with each frame, at another place in the DC tracker's runs. */
    @Test
    void aSquelchCostsNoFrame() {
        HeardStream stream = new HeardStream(CHEAP);
        Transmitter transmitter = HeardStream.transmitter(WaveformKind.OFDM, Modulation.QAM16, Code.CONV_3_4);
        for (int n = 0; n < 8; n++) {
            stream.idle(2000);
            stream.add(transmitter.transmit(Fixtures.bytes(1500, n), 1500));
            stream.idle(32);
            stream.length += 3000 + 130 * n;
        }
        assertEquals(8, stream.goodFrameNumbers().size());
    }

    /** The carrier and the clock are set apart, so neither can be inferred from the other. */
    @ParameterizedTest
    @CsvSource({"40, 6e9", "-40, 2.4e9", "150, 0", "1, 31.25e9", "0, 0"})
    void carrierClockSnrAndTimingAreMeasured(double ppm, double frequencyHz) {
        AirSettings air = new AirSettings(
                ChannelModel.AWGN, 0, 20, AirSettings.Reference.FRAME, ppm, frequencyHz, Impairments.CHEAP);
        HeardStream stream = HeardStream.of(8, air);
        List<Long> starts = stream.receive(frame -> {
            assertEquals(ReceivedFrame.Status.GOOD, frame.status);
            assertEquals(air.carrierOffsetHz(), frame.carrierOffsetHz, 30);
            assertEquals(ppm, frame.clockOffsetPpm, 3);
            assertEquals(20, Decibels.ofPower(frame.channel.meanGain() / frame.channel.meanNoise()), 1);
            return frame.startSample;
        });
        assertEquals(8, starts.size());
        for (int n = 1; n < 8; n++) {
            assertEquals(stream.starts.get(n), starts.get(n), 10.0);
        }
    }

    @Test
    void theHeaderOutlastsEveryPayload() {
        Transmitter transmitter = HeardStream.transmitter(WaveformKind.OFDM, Modulation.BPSK, Code.CONV_1_2);
        int read = 0;
        for (int seed = 1; seed <= 4; seed++) {
            HeardStream stream = new HeardStream(CHEAP.withSnrDb(-2), seed);
            for (int n = 0; n < 300; n++) {
                stream.idle(1000 + n);
                stream.add(transmitter.transmit(new byte[0], 0));
            }
            read += stream.goodFrameNumbers().size();
        }
        assertTrue(read >= 0.98 * 1200, read + " headers of 1200");
    }

    @Test
    void cuttingTheStreamChangesNothing() {
        HeardStream stream = HeardStream.of(6, AirSettings.cheap(ChannelModel.ETU, 30, 12));
        Function<ReceivedFrame, String> describe = frame -> frame.status + " " + frame.startSample + " "
                + frame.carrierOffsetHz + Arrays.toString(frame.channel.gain);
        List<String> inPieces = new ArrayList<>();
        ReceiveChain receiver = ReceiveChain.withoutHarq(PROFILE, frame -> inPieces.add(describe.apply(frame)));
        for (int at = 0, length = 1; at < stream.length; at += length, length = length * 5 % 3001) {
            receiver.accept(stream.samples, at, Math.min(length, stream.length - at));
        }
        receiver.flush();
        assertEquals(6, inPieces.size());
        assertEquals(stream.receive(describe), inPieces);
    }

    @ParameterizedTest
    @CsvSource({"1, 0, 0", "0, 0.4, 0", "0, 0.4, 0.0371", "0.1, 0.2, 0.0625", "0, 0, 0"})
    void noiseDcAndTonesYieldNoFrame(double noisePower, double amplitude, double cyclesPerSample) {
        AtomicInteger frames = new AtomicInteger();
        ReceiveChain receiver = ReceiveChain.withoutHarq(PROFILE, frame -> frames.incrementAndGet());
        Samples tone = Fixtures.tone(10000, cyclesPerSample, amplitude);
        GaussianNoise noise = new GaussianNoise(1);
        for (int n = 0; n < 1000; n++) {
            Samples run = Fixtures.copy(tone);
            noise.add(run, 0, noisePower > 0 ? 10000 : 0, noisePower);
            receiver.accept(run, 0, 10000);
        }
        receiver.flush();
        assertEquals(0, frames.get());
    }

    @ParameterizedTest
    @ValueSource(floats = {1e-9f, 32768})
    void theScaleOfTheSamplesDoesNotMatter(float scale) {
        HeardStream stream = HeardStream.of(3, CHEAP);
        Arithmetic.scale(stream.samples, 0, scale, stream.samples, 0, stream.length);
        assertEquals(List.of(1, 2, 3), stream.goodFrameNumbers());
    }

    @Test
    void samplesThatGoMissingUnannouncedBreakOnlyTheirFrame() {
        HeardStream stream = HeardStream.of(4, CHEAP);
        int from = stream.starts.get(1) + 9000;
        stream.length -= 20011;
        stream.samples.copyTo(from + 20011, stream.samples, from, stream.length - from);
        assertEquals(List.of(1, 3, 4), stream.goodFrameNumbers());
    }

    @Test
    void nanAndAStepInDcBreakAtMostTheirFrames() {
        HeardStream stream = HeardStream.of(6, CHEAP);
        Arrays.fill(stream.samples.re, stream.starts.get(1) + 8000, stream.starts.get(1) + 8003, Float.NaN);
        for (int n = stream.starts.get(3) + 9000; n < stream.length; n++) {
            stream.samples.im[n] += 0.1f;
        }
        assertTrue(stream.goodFrameNumbers().containsAll(List.of(1, 2, 3, 5, 6)));
    }

    @Test
    void aRecordingThatEndsInsideAFrameSaysSo() {
        HeardStream stream = HeardStream.of(2, CHEAP);
        stream.length -= 10000;
        assertEquals(
                List.of(ReceivedFrame.Status.GOOD, ReceivedFrame.Status.CUT_SHORT),
                stream.receive(frame -> frame.status));
    }

    /** Headers with good CRCs and wild fields, each followed by an honest frame. */
    @Test
    void aLyingHeaderNeitherCrashesTheReceiverNorYieldsBytes() {
        SplittableRandom random = new SplittableRandom(1);
        Transmitter honest = HeardStream.transmitter(WaveformKind.OFDM, Modulation.QPSK, Code.CONV_1_2);
        FrameWriter writer = new FrameWriter(PROFILE);
        OutgoingFrame lie = new OutgoingFrame(PROFILE);
        Waveform ofdm = new Ofdm(PROFILE);
        HeardStream stream = new HeardStream(CHEAP);
        for (int n = 0; n < 80; n++) {
            FrameHeader header = lie.header;
            header.waveformId = random.nextInt(WaveformKind.ALL.size() + 1);
            header.modulationId = random.nextInt(8);
            header.codeId = random.nextInt(5);
            header.trainingSpacing = FrameHeader.TRAINING_SPACINGS.get(random.nextInt(16));
            header.parameterRepeats = 1 << random.nextInt(4);
            header.payloadBlocks = random.nextInt(1 << random.nextInt(12));
            header.payloadBytes = 1 + random.nextInt((2 << random.nextInt(15)) - 1);
            header.parameterBytes = random.nextInt(1 << random.nextInt(11));
            header.pack();
            header.parameterBytes = 0;
            writer.write(header, lie.layout, lie.plan.parameters, ofdm, Modulation.QPSK, new byte[0], lie.samples);
            stream.add(lie);
            stream.add(honest.transmit(Fixtures.bytes(20, n), 20));
        }
        stream.idle(FrameLayout.maxSamples(PROFILE));
        List<Integer> good = stream.goodFrameNumbers();
        assertFalse(good.contains(0));
        assertTrue(good.size() >= 76, good.size() + " honest frames of 80");
    }

    @Test
    @Tag("slow")
    void theChainsAllocateNothingOnceWarm() throws Exception {
        Allocations.check(ReceiverTest.class, "runBothChains");
    }

    static void runBothChains() {
        runUntilNothingIsAllocated(WaveformKind.AWPM.with(WaveformSettings.DEFAULTS), Modulation.QAM16, Code.CONV_3_4);
        runUntilNothingIsAllocated(
                WaveformKind.GMC.with(WaveformSettings.of(Map.of("loading", "on"))), Modulation.QAM16, Code.CONV_3_4);
        // In the fades these frames fail, and with LDPC are equalised again. Java 17 at times leaves that decoder's
        // vector kernel
        // allocating, with any waveform, so it is only in the scalar run.
        runUntilNothingIsAllocated(
                WaveformKind.SINGLE_CARRIER.with(WaveformSettings.DEFAULTS),
                Modulation.QAM256,
                Simd.ENABLED ? Code.CONV_3_4 : Code.LDPC_3_4);
    }

    private static void runUntilNothingIsAllocated(WaveformChoice waveform, Modulation modulation, Code code) {
        Amplifier amplifier = new RappAmplifier(0.5, 2);
        Transmitter transmitter = new Transmitter(
                PROFILE, DriveSettings.of(amplifier, DriveTarget.aclr(40)), waveform, modulation, code, 16);
        Advice none = new Advice(PROFILE.subcarriers());
        ReceiveChain receiver = ReceiveChain.withoutHarq(PROFILE, frame -> transmitter.follow(frame.channel, none));
        Air air = new Air(AirSettings.cheap(ChannelModel.ETU, 5, 30), PROFILE.sampleRateHz(), PROFILE.oversample(), 1);
        SampleSink listener = (samples, count) -> receiver.accept(samples, 0, count);
        byte[] payload = Fixtures.bytes(1500, 1);
        Allocations.assertFallsToZero(300, () -> {
            for (int n = 0; n < 50; n++) {
                OutgoingFrame frame = transmitter.transmit(payload, payload.length);
                air.carry(frame.samples, frame.sampleCount(), 1, listener);
            }
        });
    }
}
