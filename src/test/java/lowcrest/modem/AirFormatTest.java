package lowcrest.modem;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import lowcrest.Goldens;
import lowcrest.coding.Code;
import lowcrest.coding.LoadingFormat;
import lowcrest.coding.Modulation;
import lowcrest.coding.bits.BigEndian;
import lowcrest.coding.bits.Crc16;
import lowcrest.dsp.Decibels;
import lowcrest.frame.FrameHeader;
import lowcrest.station.Loopback;
import lowcrest.waveform.Profile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Version 2 of the air interface must never change by accident, and version 1 must still be read. */
class AirFormatTest {
    @Test
    void theHeaderIsPackedAsDocumented() {
        FrameHeader header = new FrameHeader();
        header.linkId = 0xBEEF;
        header.frameNumber = 0x123;
        Mode.of(WaveformKind.AWPM, Modulation.QAM64, Code.CONV_2_3).writeTo(header);
        header.trainingSpacing = 12;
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
                "010 1011111011101111 000100100011 000011 011 0010 1100 0000000101 01 00001010000 000010111011100 10"
                        .replace(" ", ""),
                bits);
        assertTrue(new FrameHeader().unpack(header.packed()));
        header.packed()[3] ^= 4;
        assertFalse(new FrameHeader().unpack(header.packed()));
    }

    @Test
    void aHeaderOfVersionOneIsReadAndOneOfVersionThreeIsNot() {
        String fields =
                " 1011111011101111 000100100011 000011 011 00010 100 0000000101 01 00001010000 000010111011100 10";
        FrameHeader header = new FrameHeader();
        assertTrue(header.unpack(sealed("001" + fields)));
        assertEquals(Mode.of(WaveformKind.AWPM, Modulation.QAM64, Code.CONV_2_3), Mode.of(header));
        assertEquals(
                List.of(0xBEEF, 0x123, 16, 5, 2, 80, 1500),
                List.of(
                        header.linkId,
                        header.frameNumber,
                        header.trainingSpacing,
                        header.parameterBytes,
                        header.parameterRepeats,
                        header.payloadBlocks,
                        header.payloadBytes));
        assertFalse(header.unpack(sealed("011" + fields)) || header.unpack(sealed("000" + fields)));
    }

    private static byte[] sealed(String fields) {
        String bits = fields.replace(" ", "");
        byte[] bytes = new byte[FrameHeader.BYTES];
        for (int n = 0; n < bits.length(); n++) {
            BigEndian.setBit(bytes, n, bits.charAt(n) - '0');
        }
        Crc16.append(bytes, bits.length() / 8);
        return bytes;
    }

    @Test
    void trainingSpacingsKeepTheirNumbers() {
        assertEquals(List.of(1, 2, 4, 8, 16, 32, 64, 128, 3, 5, 6, 10, 12, 24, 48, 96), FrameHeader.TRAINING_SPACINGS);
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

    @Test
    void theSingleCarriersLevelsAndEightPskKeepTheirNumbers() {
        FrameHeader header = new FrameHeader();
        List<String> read = new ArrayList<>();
        for (int modulation = 0; modulation < 7; modulation++) {
            header.modulationId = modulation;
            StringBuilder levels = new StringBuilder();
            for (header.waveformId = 16; header.waveformId < 24; header.waveformId++) {
                CarrierClipping level = CarrierClipping.of(header);
                assertEquals(WaveformKind.SINGLE_CARRIER, Mode.of(header).waveform());
                assertEquals(Clipping.NONE, Clipping.ofId(header.waveformId));
                levels.append(
                        level == null
                                ? ""
                                : String.format(
                                        Locale.ROOT,
                                        " %d:%.1f/%.1f",
                                        header.waveformId,
                                        level.levelDb(),
                                        2 * Decibels.ofPower(level.controlGain())));
            }
            header.waveformId = 16;
            read.add(Mode.of(header).modulation().label() + levels);
        }
        assertEquals(
                List.of(
                        "bpsk 17:-1.0/-4.2",
                        "qpsk 17:-1.0/-4.1 18:0.5/-2.7",
                        "16qam 17:1.0/-2.2 18:2.0/-1.3 19:3.0/-0.5",
                        "64qam 17:3.0/-0.4 18:4.0/0.0 19:5.0/0.0",
                        "256qam 17:5.0/0.0 18:7.0/0.0",
                        "1024qam 17:8.0/0.0",
                        "8psk 17:-0.5/-3.6 18:1.0/-2.2"),
                read);
    }

    /** Each line holds a mode, its planned parameters, its frame's length, and its samples' correlation with a chirp, which any change would move. */
    @ParameterizedTest
    @ValueSource(ints = {1, 2})
    void everyModeStillMakesItsGoldenSamplesAndIsDecoded(int version) throws IOException {
        List<String> lines = Files.readAllLines(Goldens.FOLDER.resolve("frames-v" + version + ".csv"));
        for (WaveformKind kind : WaveformKind.ALL) {
            assertTrue(
                    (version == 1 && kind.equals(WaveformKind.SINGLE_CARRIER))
                            || lines.stream().anyMatch(line -> line.startsWith(kind.name() + " ")),
                    kind.name());
        }
        List<String> decoded = new ArrayList<>();
        ReceiveChain receiver =
                ReceiveChain.withoutHarq(Profile.DEFAULT, heard -> decoded.add(heard.mode + " " + heard.status));
        Loopback air = Loopback.withNoise(Profile.DEFAULT, 50, 1).into(receiver);
        for (String line : lines.subList(1, lines.size())) {
            String[] golden = line.split(",", -1);
            Mode mode = Mode.ALL.stream()
                    .filter(candidate -> candidate.toString().equals(golden[0]))
                    .findFirst()
                    .orElseThrow();
            OutgoingFrame frame = frame(mode, HexFormat.of().parseHex(golden[1]), version);
            double[] actual = fingerprint(frame);
            for (int n = 0; n < actual.length; n++) {
                assertEquals(Double.parseDouble(golden[n + 2]), actual[n], 0.01, line);
            }
            decoded.clear();
            air.send(frame);
            air.idle(4000);
            assertEquals(List.of(mode + " GOOD"), decoded, line);
        }
    }

    /** A loaded mode's parameters start with its loading, as they do on the air. */
    static OutgoingFrame frame(Mode mode, byte[] side, int version) {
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
        if (version == 1) {
            packAsVersionOne(frame.header);
        }
        new Modulator(Profile.DEFAULT).modulate(frame);
        return frame;
    }

    /** Only the header's bytes differ: its version, and the 8 bits of code and spacing after the first 40. */
    private static void packAsVersionOne(FrameHeader header) {
        byte[] bytes = header.packed();
        bytes[0] = (byte) ((bytes[0] & 0x1F) | 0x20);
        bytes[5] = (byte) ((header.codeId << 3) | Integer.numberOfTrailingZeros(header.trainingSpacing));
        Crc16.append(bytes, FrameHeader.BYTES - Crc16.BYTES);
    }

    static double[] fingerprint(OutgoingFrame frame) {
        double re = 0;
        double im = 0;
        for (int n = 0; n < frame.sampleCount(); n++) {
            re += frame.samples.re[n] * Math.cos(0.001 * n * n);
            im += frame.samples.im[n] * Math.sin(0.001 * n * n);
        }
        return new double[] {frame.sampleCount(), re, im};
    }
}
