package lowcrest.lab.measure;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import lowcrest.coding.Code;
import lowcrest.coding.Modulation;
import lowcrest.dsp.Decibels;
import lowcrest.frame.FrameHeader;
import lowcrest.frame.estimate.ChannelState;
import lowcrest.link.Step;
import lowcrest.link.mac.Mac;
import lowcrest.modem.OutgoingFrame;
import lowcrest.modem.Scheme;
import lowcrest.modem.WaveformKind;
import lowcrest.modem.drive.DriveSettings;
import lowcrest.waveform.Profile;
import lowcrest.waveform.WaveformSettings;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ExperimentTest {
    private static Experiment experiment(int frames) {
        List<Scheme> schemes = Stream.of(WaveformKind.OFDM, WaveformKind.AWPM)
                .map(kind -> new Scheme(kind.name(), kind.with(WaveformSettings.DEFAULTS), Modulation.QPSK))
                .toList();
        return new Experiment(Profile.DEFAULT, schemes, Code.CONV_1_2, 100, 16, frames, List.of(0.0), 1);
    }

    @Test
    void aHeaderNamesItsFrameBeyondTheFrameNumbersAndTheLinkIds() {
        Experiment experiment = experiment(100_000);
        FrameHeader header = new FrameHeader();
        for (int index : new int[] {0, 4095, 4096, 199_999}) {
            Experiment.number(header, 65_530, index);
            header.pack();
            assertTrue(header.unpack(header.packed()));
            assertEquals(index, experiment.indexOf(header, 65_530));
            assertEquals(-1, experiment.indexOf(header, 1000));
        }
    }

    /** The radio pads each burst by 50 ms, and the clock is simulated. */
    @Test
    void anUnansweredSenderOnlyCallsAndKeepsTheDutyCycle() {
        Profile profile = Profile.DEFAULT;
        Mac mac = new Conductor(experiment(10), DriveSettings.LINEAR).new Run(0, /* realTime= */ true, 0, 0.2, 60);
        OutgoingFrame frame = new OutgoingFrame(profile);
        long now = 0;
        long keyed = 0;
        for (Step step = mac.next(now, frame); step != Step.TIMED_OUT; step = mac.next(now, frame)) {
            assertTrue(frame.isProbe());
            long length = step == Step.SEND
                    ? frame.sampleCount()
                    : step == Step.END_BURST ? profile.samples(0.05) : mac.dueAt() - now;
            keyed += step == Step.WAIT ? 0 : length;
            now += length;
        }
        assertEquals(60, (double) now / profile.sampleRateHz(), 0.1);
        assertEquals(0.04, (double) keyed / (double) now, 0.002);
    }

    @Test
    void anAnswerStartsWithItsDocumentedBytes() {
        ChannelState channel = new ChannelState(128);
        Arrays.fill(channel.gain, 100);
        Arrays.fill(channel.noise, 1);
        Answer answer = new Answer(128);
        int length = answer.write(70_000, -20.25, channel);
        assertEquals("21 00 01 11 70 0f b9 02", HexFormat.ofDelimiter(" ").formatHex(answer.message, 0, 8));
        assertTrue(answer.read(length));
        assertEquals(-20.25, answer.powerDbfs);
        assertFalse(answer.read(length - 1));
    }

    @ParameterizedTest
    @CsvSource({"0.02, -0.6", "3, 0"})
    void theStrongerWaveformIsLoweredUnlessFadingHidesWhichItIs(double fadingDb, double expectedDb) {
        PowerTrim trim = new PowerTrim(experiment(100), true);
        SplittableRandom random = new SplittableRandom(1);
        double[] gainsDb = new double[2];
        for (int index = 0; index < 200; index++) {
            gainsDb[index % 2] = 2 * Decibels.ofPower(trim.gainFor(index));
            trim.learn(index, -20 + gainsDb[index % 2] + 0.6 * (index % 2) + fadingDb * random.nextGaussian());
        }
        assertArrayEquals(new double[] {0, expectedDb}, gainsDb, 0.01);
    }

    @Test
    void theIntervalOfAMeanHoldsItNineteenTimesInTwenty() {
        SplittableRandom random = new SplittableRandom(1);
        int held = 0;
        for (int trial = 0; trial < 4000; trial++) {
            Mean mean = new Mean();
            for (int n = 0; n < 6; n++) {
                mean.add(random.nextGaussian());
            }
            held += Math.abs(mean.value()) < mean.halfWidth() ? 1 : 0;
        }
        assertEquals(0.95, held / 4000.0, 0.012);
    }
}
