package lowcrest.link.wire;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.util.HexFormat;
import java.util.List;
import lowcrest.Goldens;
import lowcrest.amplifier.learn.ExcerptTransform;
import lowcrest.coding.bits.BigEndian;
import lowcrest.dsp.Decibels;
import lowcrest.dsp.GaussianNoise;
import lowcrest.dsp.Samples;
import lowcrest.dsp.meter.Likeness;
import lowcrest.dsp.meter.Signals;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ExcerptMessageTest {
    private final ExcerptMessage fields = new ExcerptMessage();
    private final Samples bins = new Samples(ExcerptTransform.BINS);

    private static byte[] golden() throws IOException {
        return HexFormat.of()
                .parseHex(Files.readString(Goldens.FOLDER.resolve("excerpt-v1.hex"))
                        .replaceAll("#.*|\\s", ""));
    }

    @Test
    void theGoldenMessageIsRead() throws IOException {
        assertTrue(fields.decode(golden(), golden().length, bins));
        assertEquals(
                List.of(0xBEEF, 0x123, 5, 2), List.of(fields.linkId, fields.frameNumber, fields.number, fields.bits));
        assertArrayEquals(new float[] {3, -3, -1, 1}, new float[] {bins.re[0], bins.im[0], bins.re[1], bins.im[1]});
        assertEquals(1.5, bins.re[4 * 16], 1e-6, "the fifth scale is 16, an octave down");
    }

    @Test
    void noDamagedOrCutMessageIsTakenAndNoneIsTakenForFeedback() throws IOException {
        byte[] golden = golden();
        assertFalse(new Feedback(128).decode(golden, golden.length));
        for (int bit = 0; bit < 8 * golden.length; bit++) {
            byte[] damaged = golden.clone();
            BigEndian.setBit(damaged, bit, 1 - BigEndian.bit(golden, bit));
            assertFalse(fields.decode(damaged, damaged.length, bins) || fields.decode(golden, bit / 8, bins));
        }
    }

    /** The bins fall by 40 dB over the band, as in a deep fade. */
    @ParameterizedTest
    @ValueSource(ints = {-3, 2, 8, 14, 20})
    void theRoundingStaysUnderTheNoiseInEveryPartOfTheBand(int snrDb) {
        Samples sent = new Samples(bins.capacity());
        for (int k = 0; k < sent.capacity(); k++) {
            new GaussianNoise(k).add(sent, k, 1, Decibels.toPower(-40.0 * k / sent.capacity()));
        }
        fields.bits = ExcerptMessage.bitsFor(Decibels.toPower(snrDb));
        byte[] message = new byte[ExcerptMessage.MAX_BYTES];
        assertTrue(fields.decode(message, fields.encode(sent, message), bins));
        for (int from = 0; from < sent.capacity(); from += 128) {
            double errorDb = Likeness.of(Signals.slice(bins, from, 128), Signals.slice(sent, from, 128))
                    .nmseDb();
            assertTrue(errorDb < -snrDb - 4, errorDb + " dB from bin " + from);
        }
    }
}
