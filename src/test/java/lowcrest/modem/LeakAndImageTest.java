package lowcrest.modem;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiConsumer;
import lowcrest.Fixtures;
import lowcrest.channel.Air;
import lowcrest.channel.AirSettings;
import lowcrest.channel.ChannelModel;
import lowcrest.channel.Impairments;
import lowcrest.channel.LeakAndImage;
import lowcrest.coding.Code;
import lowcrest.coding.Modulation;
import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Correlator;
import lowcrest.dsp.Decibels;
import lowcrest.dsp.SampleSink;
import lowcrest.dsp.Samples;
import lowcrest.modem.drive.DriveSettings;
import lowcrest.waveform.Profile;
import lowcrest.waveform.WaveformSettings;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The far transmitter's carrier leak and image, which lie about its carrier and not about the receiver's DC. */
class LeakAndImageTest {
    private static final LeakAndImage HARSH = new LeakAndImage(-20, -25);
    private static final int FRAMES = 6;
    private static final int BYTES = 600;

    /** What a run of frames came to: the SNR that the receiver reports, and that of the symbols that it gives its demapper. */
    private record Heard(int good, double snrDb, double symbolSnrDb) {}

    static List<WaveformKind> waveforms() {
        return WaveformKind.ALL;
    }

    @ParameterizedTest
    @MethodSource("waveforms")
    void theyCostEveryWaveformUnderADecibel(WaveformKind waveform) {
        assertCostUnderADecibel(Profile.DEFAULT, waveform, air(ChannelModel.AWGN, 0, 96e3, Impairments.CHEAP));
    }

    /** Among them none, one so small that the leak passes for DC in a short run, one subcarrier's spacing, and half of it, at which the receiver's own image lies a spacing off. */
    @ParameterizedTest
    @ValueSource(doubles = {0, 1000, 7812, 15625, -36600})
    void soTheyDoAtOtherCarrierOffsets(double offsetHz) {
        assertCostUnderADecibel(
                Profile.DEFAULT, WaveformKind.OFDM, air(ChannelModel.AWGN, 0, offsetHz, Impairments.CHEAP));
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, 30, 300})
    void soTheyDoInFading(double dopplerHz) {
        assertCostUnderADecibel(
                Profile.DEFAULT, WaveformKind.SC_FDE, air(ChannelModel.EVA, dopplerHz, 96e3, Impairments.CHEAP));
    }

    @ParameterizedTest
    @ValueSource(doubles = {25e3, 100e3, 10e6})
    void soTheyDoAtOtherWidths(double widthHz) {
        assertCostUnderADecibel(
                Profile.ofWidth(widthHz, 915e6), WaveformKind.OFDM, air(ChannelModel.AWGN, 0, 36600, Impairments.NONE));
    }

    /** Left in, this leak is over twice as strong as the subcarrier that it falls on, and breaks some headers. */
    @Test
    void aStrongLeakLosesNoHeader() {
        AirSettings air = air(ChannelModel.AWGN, 0, 36600, Impairments.NONE.with(new LeakAndImage(-10, -25)));
        Profile narrow = Profile.ofWidth(25e3, 915e6);
        for (int seed = 1; seed <= 4; seed++) {
            assertEquals(FRAMES, receive(narrow, WaveformKind.OFDM, air, seed, (frame, detail) -> {}));
        }
    }

    /** A sender that learns its amplifier learns its modulator from the same samples. */
    @Test
    void theSamplesOfAFrameKeepThem() {
        AirSettings air = air(ChannelModel.AWGN, 0, 96e3, Impairments.NONE.with(HARSH));
        Transmitter twin = transmitter(Profile.DEFAULT, WaveformKind.OFDM);
        Correlator sums = new Correlator();
        DoubleSummaryStatistics leaksDbc = new DoubleSummaryStatistics();
        DoubleSummaryStatistics imagesDb = new DoubleSummaryStatistics();
        receive(Profile.DEFAULT, WaveformKind.OFDM, withoutClockError(air), 1, (frame, detail) -> {
            OutgoingFrame sent = twin.transmit(Fixtures.bytes(BYTES, frame.header.frameNumber), BYTES);
            if (frame.header.frameNumber == 1) {
                return; // until a frame has shown the carrier, the leak is cancelled like any tone
            }
            int count = sent.sampleCount();
            Samples x = sent.samples;
            double energy = sums.energy(x, 0, count);
            double gain = sums.correlate(detail.samples, 0, x, 0, count).magnitude() / energy;
            Samples direct = Fixtures.copy(x);
            Arithmetic.rotate(direct, 0, count, (float) (sums.re() / energy), (float) (sums.im() / energy));
            Arithmetic.addScaled(direct, 0, -1, detail.samples, 0, count);
            sums.energyAndSum(detail.samples, 0, count);
            leaksDbc.accept(Decibels.ofPower(Math.pow(sums.magnitude() / gain, 2) / (count * energy)));
            Arithmetic.scale(x.im, 0, -1, x.im, 0, count);
            imagesDb.accept(Decibels.ofPower(
                    Math.pow(sums.correlate(detail.samples, 0, x, 0, count).magnitude() / (gain * energy), 2)));
        });
        assertEquals(FRAMES - 1, leaksDbc.getCount());
        assertEquals(-20, leaksDbc.getAverage(), 0.5);
        assertEquals(-25, imagesDb.getAverage(), 0.5);
    }

    /** Keeps the carrier offset, so that a frame can be compared sample by sample. */
    private static AirSettings withoutClockError(AirSettings air) {
        return new AirSettings(
                air.channel(), 0, air.snrDb(), air.reference(), air.carrierOffsetHz() / 1e6, 1e12, air.impairments());
    }

    private static void assertCostUnderADecibel(Profile profile, WaveformKind waveform, AirSettings air) {
        List<Samples> sent = new ArrayList<>();
        AirSettings clean = air(ChannelModel.AWGN, 0, 0, Impairments.NONE).withSnrDb(80);
        receive(profile, waveform, clean, 1, (frame, detail) -> {
            Samples symbols = new Samples(detail.symbolCount);
            detail.symbols.copyTo(0, symbols, 0, detail.symbolCount);
            sent.add(symbols);
        });
        Heard without = hear(profile, waveform, air, sent);
        AirSettings faulty = new AirSettings(
                air.channel(),
                air.dopplerHz(),
                air.snrDb(),
                air.reference(),
                air.ppm(),
                air.frequencyHz(),
                air.impairments().with(HARSH));
        Heard with = hear(profile, waveform, faulty, sent);
        assertEquals(FRAMES, with.good);
        assertEquals(without.snrDb, with.snrDb, 1);
        assertEquals(without.symbolSnrDb, with.symbolSnrDb, 1);
    }

    private static Heard hear(Profile profile, WaveformKind waveform, AirSettings air, List<Samples> sent) {
        Correlator sums = new Correlator();
        DoubleSummaryStatistics snrsDb = new DoubleSummaryStatistics();
        DoubleSummaryStatistics symbolSnrsDb = new DoubleSummaryStatistics();
        int good = receive(profile, waveform, air, 1, (frame, detail) -> {
            Samples truth = sent.get(frame.header.frameNumber - 1);
            int count = detail.symbolCount;
            Arithmetic.addScaled(truth, 0, -1, detail.symbols, 0, count);
            snrsDb.accept(Decibels.ofPower(frame.channel.meanGain() / frame.channel.meanNoise()));
            symbolSnrsDb.accept(Decibels.ofPower(sums.energy(truth, 0, count) / sums.energy(detail.symbols, 0, count)));
        });
        return new Heard(good, snrsDb.getAverage(), symbolSnrsDb.getAverage());
    }

    /** Sends a burst that starts with keyed silence, in which the leak is a bare tone, and returns how many frames were good. */
    private static int receive(
            Profile profile,
            WaveformKind waveform,
            AirSettings settings,
            long seed,
            BiConsumer<ReceivedFrame, FrameDetail> listener) {
        AtomicInteger good = new AtomicInteger();
        FrameDetail detail = new FrameDetail(profile);
        ReceiveChain receiver = ReceiveChain.withoutHarq(
                profile,
                frame -> {
                    good.addAndGet(frame.status == ReceivedFrame.Status.GOOD ? 1 : 0);
                    listener.accept(frame, detail);
                },
                detail);
        SampleSink heard = (samples, count) -> receiver.accept(samples, 0, count);
        Air air = new Air(settings, profile.sampleRateHz(), profile.oversample(), seed);
        Transmitter transmitter = transmitter(profile, waveform);
        air.idle(5000, heard);
        Samples silence = new Samples(30_000);
        air.pass(silence, 0, silence.capacity(), 1, heard);
        for (int n = 1; n <= FRAMES; n++) {
            OutgoingFrame frame = transmitter.transmit(Fixtures.bytes(BYTES, n), BYTES);
            air.carry(frame.samples, frame.sampleCount(), 1, heard);
        }
        air.idle(1000, heard);
        receiver.flush();
        return good.get();
    }

    private static Transmitter transmitter(Profile profile, WaveformKind waveform) {
        return new Transmitter(
                profile,
                DriveSettings.LINEAR,
                waveform.with(WaveformSettings.DEFAULTS),
                Modulation.QAM16,
                Code.CONV_1_2,
                4);
    }

    /** At 30 dB of SNR. */
    private static AirSettings air(ChannelModel channel, double dopplerHz, double offsetHz, Impairments impairments) {
        return new AirSettings(
                channel, dopplerHz, 30, AirSettings.Reference.FRAME, offsetHz / 2.4e3, 2.4e9, impairments);
    }
}
