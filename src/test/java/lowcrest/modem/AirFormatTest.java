package lowcrest.modem;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import lowcrest.coding.Code;
import lowcrest.coding.LoadingFormat;
import lowcrest.coding.Modulation;
import lowcrest.coding.bits.BigEndian;
import lowcrest.frame.FrameHeader;
import lowcrest.waveform.Profile;
import org.junit.jupiter.api.Test;

/** Version 1 of the air interface must never change by accident. */
class AirFormatTest {
    @Test
    void theHeaderIsPackedAsDocumented() {
        FrameHeader header = new FrameHeader();
        header.linkId = 0xBEEF;
        header.frameNumber = 0x123;
        Mode.of(WaveformKind.AWPM, Modulation.QAM64, Code.CONV_2_3).writeTo(header);
        header.trainingSpacing = 16;
        header.parameterBytes = 5;
        header.parameterRepeats = 2;
        header.payloadBlocks = 80;
        header.payloadBytes = 1500;
        header.turn = FrameHeader.Turn.CLOSE;
        header.pack();
        String bits = IntStream.range(0, 88)
                .mapToObj(n -> "" + BigEndian.bit(header.packed(), n))
                .collect(Collectors.joining());
        assertEquals(
                "001 1011111011101111 000100100011 000011 011 00010 100 0000000101 01 00001010000 000010111011100 10"
                        .replace(" ", ""),
                bits);
        assertTrue(new FrameHeader().unpack(header.packed()));
        header.packed()[3] ^= 4;
        assertFalse(new FrameHeader().unpack(header.packed()));
    }

    @Test
    void clipLevelsKeepTheirNumbers() {
        FrameHeader header = new FrameHeader();
        List<String> read = IntStream.of(48, 49, 50, 59, 60, 61)
                .mapToObj(id -> {
                    header.waveformId = id;
                    return Mode.of(header).waveform().name() + " " + Clipping.ofId(id).levelDb;
                })
                .toList();
        assertEquals(List.of("ofdm 3.1", "ofdm 4.0", "ofdm 4.8", "gmc 5.7", "gmc 7.0", "gmc NaN"), read);
    }

    /** Each line holds a mode, its planned parameters, its frame's length, and its samples' correlation with a chirp, which any change would move. */
    @Test
    void everyModeStillMakesItsGoldenSamples() throws IOException {
        List<String> lines = Files.readAllLines(Path.of("src/test/resources/golden/frames-v1.csv"));
        for (WaveformKind kind : WaveformKind.ALL) {
            assertTrue(lines.stream().anyMatch(line -> line.startsWith(kind.name() + " ")), kind.name());
        }
        for (String line : lines.subList(1, lines.size())) {
            String[] golden = line.split(",", -1);
            Mode mode = Mode.ALL.stream()
                    .filter(candidate -> candidate.toString().equals(golden[0]))
                    .findFirst()
                    .orElseThrow();
            double[] actual = fingerprint(mode, HexFormat.of().parseHex(golden[1]));
            for (int n = 0; n < actual.length; n++) {
                assertEquals(Double.parseDouble(golden[n + 2]), actual[n], 0.01, line);
            }
        }
    }

    /** A loaded mode's parameters start with its loading, as they do on the air. */
    static double[] fingerprint(Mode mode, byte[] side) {
        OutgoingFrame frame = new OutgoingFrame(Profile.DEFAULT);
        frame.plan.mode = mode;
        int loadingBytes = mode.isLoaded() ? new LoadingFormat().read(side, side.length, frame.plan.loading) : 0;
        byte[] parameters = Arrays.copyOfRange(side, loadingBytes, side.length);
        frame.header.frameNumber = 7;
        frame.plan.trainingSpacing =
                mode.waveform().factory().apply(Profile.DEFAULT).spansSegment() ? 8 : 2;

        frame.plan.parameterBytes = parameters.length;
        System.arraycopy(parameters, 0, frame.plan.parameters, 0, parameters.length);
        for (int n = 0; n < 300; n++) {
            frame.payload[n] = (byte) (n * n);
        }
        new Framer(Profile.DEFAULT).seal(frame, 300);
        new Modulator(Profile.DEFAULT).modulate(frame);
        double re = 0;
        double im = 0;
        for (int n = 0; n < frame.sampleCount(); n++) {
            re += frame.samples.re[n] * Math.cos(0.001 * n * n);
            im += frame.samples.im[n] * Math.sin(0.001 * n * n);
        }
        return new double[] {frame.sampleCount(), re, im};
    }
}
