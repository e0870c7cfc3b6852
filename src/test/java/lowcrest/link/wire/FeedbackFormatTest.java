package lowcrest.link.wire;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.function.ToIntFunction;
import java.util.stream.Stream;
import lowcrest.Goldens;
import lowcrest.coding.bits.BigEndian;
import lowcrest.dsp.Decibels;
import lowcrest.frame.FrameHeader;
import lowcrest.modem.WaveformChoice;
import lowcrest.modem.WaveformKind;
import lowcrest.transport.file.TransferGolden;
import lowcrest.waveform.CsiFormat;
import lowcrest.waveform.WaveformSettings;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Version 2 of feedback is written as its golden files have it, and version 1 is still read. */
class FeedbackFormatTest {
    @ParameterizedTest
    @ValueSource(ints = {1, 2})
    void theFullFormIsRead(int version) throws IOException {
        Feedback report = read("feedback-v" + version, 4);
        assertEquals(List.of(0xBEEF, 7, 0x123, 250), List.of(report.linkId, report.sequence, report.frameNumber, (int)
                report.ageMicros));
        assertEquals(
                List.of(true, false, true, false, false),
                Stream.of(999, 1000, 1001, 1002, 1008).map(report::acknowledges).toList());
        assertArrayEquals(new float[] {100, 10, 1, 1e-4f}, report.channel.gain, 1e-5f);
        assertFalse(report.isCoarse);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2})
    void noDamagedOrCutMessageIsTaken(int version) throws IOException {
        byte[] golden = golden("feedback-v" + version);
        Feedback report = new Feedback(4);
        for (int bit = 0; bit < 8 * golden.length; bit++) {
            byte[] damaged = golden.clone();
            BigEndian.setBit(damaged, bit, 1 - BigEndian.bit(golden, bit));
            assertFalse(report.decode(damaged, damaged.length) || report.decode(golden, bit / 8));
        }
    }

    @Test
    void motionAndBurstsAreReadAndVersionOneHasNone() throws IOException {
        Feedback report = read("feedback-v2", 4);
        assertArrayEquals(new double[] {256, 512, 0.16, 20, 0.04, 1}, fields(report.dynamics), 1e-9);
        byte[] old = golden("feedback-v1");
        assertTrue(report.decode(old, old.length));
        assertArrayEquals(new double[6], fields(report.dynamics));
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2})
    void theTreeFormIsRead(int version) throws IOException {
        Feedback report = read("feedback-tree-v" + version, 8);
        assertArrayEquals(new float[] {100, 100, 100, 100, 10, 10, 1, 0.1f}, report.channel.gain, 1e-5f);
        assertEquals(List.of(1, (byte) 0b10101000), List.of(report.advice.length, report.advice.bytes[0]));
    }

    @Test
    void aSessionsReportIsReadInBothVersions() throws IOException {
        for (byte[] golden : List.of(TransferGolden.of("session_report"), golden("feedback-session-v2"))) {
            Feedback report = new Feedback(4);
            assertTrue(report.decode(golden, golden.length));
            assertEquals(List.of(0xCAFEF00D, 0x01234567), List.of(report.session, report.receiver));
            assertArrayEquals(TransferGolden.of("note"), Arrays.copyOf(report.note, report.noteBytes));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"feedback-v2", "feedback-session-v2"})
    void theFullFormIsWritten(String name) throws IOException {
        Feedback report = read(name, 4);
        assertWritten(name, out -> report.encode(report.channel, null, out));
    }

    @Test
    void theTreeFormIsWritten() throws IOException {
        Feedback report = read("feedback-tree-v2", 8);
        WaveformChoice asking =
                WaveformKind.AWPM.with(WaveformSettings.of(Map.of("alpha", -3, "beta1", 0, "feedback", "tree")));
        byte[] parameters = new byte[16];
        int length = asking.planner().plan(report.channel.gain, parameters);
        CsiFormat trees = report.formatAskedBy(WaveformKind.AWPM.id(), parameters, length);
        assertWritten("feedback-tree-v2", out -> report.encode(report.channel, trees, out));
    }

    @Test
    void theBriefFormIsReadAndWritten() throws IOException {
        Feedback report = read("feedback-brief-v2", 32);
        for (int k = 0; k < 32; k++) {
            assertEquals(
                    20 - 10 * Math.floorDiv(k, 8),
                    Decibels.ofPower(report.channel.gain[k] / report.channel.noise[k]),
                    1e-4);
        }
        assertTrue(report.isCoarse);
        assertWritten("feedback-brief-v2", report::encodeBriefly);
    }

    @Test
    void shortfallsFollowTheMapUntilAnIncrementComes() throws IOException {
        Feedback report = read("feedback-v2", 4);
        FrameHeader header = new FrameHeader();
        for (int frame = 0xFFE; frame < 0x1002; frame++) {
            header.frameNumber = frame & 0xFFF;
            header.follows = frame == 0x1001 ? 0xFFE : -1;
            report.shortfalls.update(header, frame == 0x1000 ? Double.NaN : frame == 0x1001 ? 2 : 0.25);
        }
        byte[] out = new byte[Feedback.maxBytes(4)];
        int length = report.encode(report.channel, null, out);
        assertEquals(2, out[19] >> 4);
        assertEquals("0fff320001ff", HexFormat.of().formatHex(out, length - 10, length - 4));

        Feedback heard = new Feedback(4);
        assertTrue(heard.decode(out, length) && heard.acknowledges(1001));
        assertEquals(
                List.of(2, 0xFFF, 0.25),
                List.of(heard.shortfalls.count(), heard.shortfalls.frameNumber(0), heard.shortfalls.lack(0)));
    }

    /** Half of a band at 99 and half at 0 carry log₂ 10 bits a symbol, as all of it would at 9. */
    @Test
    void aBandHasTheFlatSnrOfItsCapacity() {
        Feedback report = new Feedback(32);
        for (int k = 0; k < 32; k++) {
            report.channel.gain[k] = 99 * (k % 2);
            report.channel.noise[k] = 1;
        }
        byte[] message = new byte[Feedback.maxBytes(32)];
        assertTrue(report.decode(message, report.encodeBriefly(message)));
        assertEquals(Decibels.ofPower(9), Decibels.ofPower(report.channel.gain[0]), 0.25);
    }

    private static double[] fields(Dynamics dynamics) {
        return new double[] {
            dynamics.dopplerHz,
            dynamics.burstRateHz,
            dynamics.burstShare,
            dynamics.burstOverNoiseDb,
            dynamics.frameHitShare,
            dynamics.spansFrame ? 1 : 0
        };
    }

    private static void assertWritten(String name, ToIntFunction<byte[]> writer) throws IOException {
        byte[] out = new byte[Feedback.maxBytes(32)];
        assertArrayEquals(golden(name), Arrays.copyOf(out, writer.applyAsInt(out)));
    }

    private static Feedback read(String name, int subcarriers) throws IOException {
        byte[] golden = golden(name);
        Feedback report = new Feedback(subcarriers);
        assertTrue(report.decode(golden, golden.length), name);
        return report;
    }

    private static byte[] golden(String name) throws IOException {
        return HexFormat.of()
                .parseHex(
                        Files.readString(Goldens.FOLDER.resolve(name + ".hex")).replaceAll("#.*|\\s", ""));
    }
}
