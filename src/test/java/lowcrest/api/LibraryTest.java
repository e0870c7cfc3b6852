package lowcrest.api;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import lowcrest.Fixtures;
import lowcrest.dsp.Decibels;
import lowcrest.dsp.GaussianNoise;
import lowcrest.dsp.Samples;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LibraryTest {
    private static final Settings FIXED =
            Settings.defaults().waveform("wht").modulation("16qam").code("conv-1/2");

    @TempDir
    Path folder;

    @Test
    void aLinkDeliversInTheChosenMode() throws IOException {
        byte[] data = Fixtures.bytes(2000, 1);
        LinkResult result = SimulatedLink.send(
                data, FIXED.amplifier("rapp:p=2").aclrDb(35).snrDb(25).seed(2));
        assertTrue(result.delivered(), result.json());
        assertArrayEquals(data, result.received());
        assertEquals(Set.of("wht 16qam conv-1/2"), result.modes().keySet());
        assertTrue(result.aclrDb() >= 35 && result.backoffDb() > 0 && result.goodputBps() > 0, result.json());
    }

    @Test
    void aHopelessLinkIsAResultWithItsReason() throws IOException {
        LinkResult result = SimulatedLink.send(new byte[100], FIXED.snrDb(-25).with("timeout", "20ms"));
        assertFalse(result.delivered());
        assertEquals(0, result.received().length);
        assertTrue(result.messages().get(result.messages().size() - 1).startsWith("not delivered"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"tx-radio", "rx-radio", "radio", "config", "live", "output"})
    void noSettingLeadsToARadioOrASocket(String option) {
        assertRefused("is no setting", () -> FIXED.with(option, "x"));
    }

    @Test
    void badValuesAreNamed() throws IOException {
        assertRefused("unknown waveform 'odfm'", () -> Transmitter.of(FIXED.waveform("odfm")));
        assertRefused("'nowhere'", () -> SimulatedLink.send(new byte[1], FIXED.channel("nowhere")));
        Transmitter transmitter = Transmitter.of(FIXED.with("frame-bytes", "100"));
        assertRefused("from 1 to 100 bytes", () -> transmitter.modulate(new byte[101]));
        assertRefused("the buffer needs", () -> transmitter.modulate(new byte[1], 1, Iq.zeros(5)));
        assertEquals(2, Lowcrest.run("lnik").exitCode());
    }

    @Test
    void framesWithNoGapSurviveARecordingReadInPieces() throws IOException {
        Settings settings = FIXED.profile("narrow");
        Transmitter transmitter = Transmitter.of(settings);
        Iq buffer = Iq.zeros(transmitter.maxFrameSamples());
        byte[] data = Fixtures.bytes(transmitter.maxPayloadBytes(), 3);
        int[] lengths = {1, 300, data.length, 40};
        long[] starts = new long[lengths.length + 1];
        Path file = folder.resolve("frames");
        try (IqWriter writer = IqWriter.create(file, settings)) {
            for (int n = 0; n < lengths.length; n++) {
                int count = transmitter.modulate(data, lengths[n], buffer);
                writer.write(buffer, count);
                starts[n + 1] = starts[n] + count;
            }
        }
        List<Frame> heard = new ArrayList<>();
        Receiver receiver = Receiver.of(settings, heard::add);
        try (IqReader reader = IqReader.open(file)) {
            assertEquals(2e6, reader.sampleRateHz().orElseThrow());
            Iq piece = Iq.zeros(1001);
            for (int count = reader.read(piece); count > 0; count = reader.read(piece)) {
                receiver.accept(piece, 0, count);
            }
        }
        receiver.flush();
        assertEquals(lengths.length, heard.size());
        for (int n = 0; n < lengths.length; n++) {
            assertArrayEquals(Arrays.copyOf(data, lengths[n]), heard.get(n).payload());
            assertEquals(n + 1, heard.get(n).number());
            assertEquals((double) starts[n], (double) heard.get(n).startSample(), 32);
        }
        assertThrows(FileAlreadyExistsException.class, () -> IqWriter.create(file, 1e6));
        assertTrue(Files.size(folder.resolve("frames.sigmf-data")) > 0);
    }

    @Test
    void aDamagedFrameHasNoPayload() throws IOException {
        Iq frame = Transmitter.of(FIXED).modulate(Fixtures.bytes(1000, 4));
        Arrays.fill(frame.re(), frame.size() * 2 / 3, frame.size(), 0);
        Arrays.fill(frame.im(), frame.size() * 2 / 3, frame.size(), 0);
        List<Frame> heard = new ArrayList<>();
        Receiver receiver = Receiver.of(FIXED, heard::add);
        receiver.accept(frame);
        receiver.flush();
        assertFalse(heard.get(0).isGood());
        assertEquals(0, heard.get(0).payload().length);
    }

    @Test
    void twoSendingsThatFailAloneAreCombined() throws IOException {
        byte[] payload = Fixtures.bytes(1500, 5);
        List<Frame> heard = hearFaintly(payload, payload);
        assertEquals(List.of(false, true), heard.stream().map(Frame::isGood).toList());
        assertArrayEquals(payload, heard.get(1).payload());
    }

    /** Their soft bits agree almost everywhere, and their sum can decode to the first one's bytes. */
    @Test
    void aFrameThatOnlyResemblesAFailedOneDoesNotGetItsBytes() throws IOException {
        byte[] payload = Fixtures.bytes(1500, 5);
        byte[] other = payload.clone();
        other[0]++;
        assertEquals(
                List.of(false, false),
                hearFaintly(payload, other).stream().map(Frame::isGood).toList());
    }

    /** The code needs 4.6 dB. The first sending gets 3.5, and the second 0.5. */
    private static List<Frame> hearFaintly(byte[] first, byte[] second) throws IOException {
        Settings settings =
                Settings.defaults().waveform("ofdm").modulation("qpsk").code("ldpc-3/4");
        Transmitter transmitter = Transmitter.of(settings);
        List<Frame> heard = new ArrayList<>();
        Receiver receiver = Receiver.of(settings, heard::add);
        GaussianNoise noise = new GaussianNoise(1);
        for (int n = 0; n < 2; n++) {
            Iq frame = transmitter.modulate(n == 0 ? first : second);
            double inBandShare = transmitter.bandwidthHz() / transmitter.sampleRateHz();
            noise.add(
                    frame.samples,
                    0,
                    frame.size(),
                    Decibels.toPower(frame.powerDbfs() - (n == 0 ? 3.5 : 0.5)) / inBandShare);
            receiver.accept(frame);
            receiver.flush();
        }
        return heard;
    }

    @Test
    void theMetersAgreeWithTwoTones() {
        Samples inside = Fixtures.tone(8192, 1 / 32.0, 0.5);
        Samples beside = Fixtures.tone(8192, 9 / 32.0, 0.005);
        Iq both = Iq.copyOf(inside.re, inside.im);
        for (int n = 0; n < both.size(); n++) {
            both.re()[n] += beside.re[n];
            both.im()[n] += beside.im[n];
        }
        assertEquals(-6.02, both.powerDbfs(), 0.01);
        assertEquals(20 * Math.log10(1.01), both.paprDb(), 0.001);
        assertEquals(40, both.aclrDb(2e6, 8e6), 0.05);
        assertRefused("3.2 times", () -> both.aclrDb(4e6, 8e6));
    }

    private static void assertRefused(String cause, Executable call) {
        String message = assertThrows(IllegalArgumentException.class, call).getMessage();
        assertTrue(message.contains(cause), message);
    }
}
