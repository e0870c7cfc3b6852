package lowcrest.coding;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import lowcrest.Fixtures;
import lowcrest.coding.bits.BigEndian;
import lowcrest.coding.bits.Codec;
import lowcrest.coding.bits.Crc16;
import lowcrest.coding.bits.Crc32;
import lowcrest.coding.bits.Interleaver;
import lowcrest.coding.bits.Quantiser;
import lowcrest.coding.bits.Scrambler;
import lowcrest.coding.convolutional.Trellis;
import lowcrest.coding.convolutional.Viterbi;
import lowcrest.config.Parts;
import lowcrest.dsp.Decibels;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CodeTest {
    private static final byte[] DIGITS = "123456789\0\0\0\0".getBytes(StandardCharsets.US_ASCII);

    @Test
    void checksumsHaveTheirCatalogueValues() {
        assertEquals(0x29B1, Crc16.of(DIGITS, 9));
        byte[] data = DIGITS.clone();
        new Crc32().append(new byte[0], data, 9);
        assertEquals(0xCBF43926L, BigEndian.read(data, 9, 4));
        assertTrue(new Crc32().matches(new byte[0], data, 9));
        assertFalse(new Crc32().matches(new byte[1], data, 9));
    }

    /** A single one brings out the generators, 133 and 171 octal, interleaved; then punctured as in 802.11a. */
    @ParameterizedTest
    @CsvSource({"conv-1/2, 11011111001011", "conv-2/3, 11011100111", "conv-3/4, 1101110011"})
    void theImpulseResponseIsTheGenerators(String name, String expected) {
        Code code = Parts.code(name);
        byte[] bits = new byte[64];
        code.newCodec(1).encode(new byte[] {(byte) 0x80}, 1, bits);
        assertEquals(
                expected,
                IntStream.range(0, expected.length())
                        .mapToObj(n -> "" + bits[n])
                        .collect(Collectors.joining()));
    }

    @Property(seed = "1")
    void anyLengthSurvivesTheWholeChain(
            @ForAll @IntRange(max = 8) int id,
            @ForAll @IntRange(min = 1, max = 5000) int bytes,
            @ForAll @IntRange(max = 4095) int seed) {
        Code code = Code.values()[id];
        int channelBits = (code.codedBits(bytes) + seed + 127) / 128 * 128;
        ChannelCoder coder = new ChannelCoder(128, bytes, channelBits);
        byte[] data = Fixtures.bytes(bytes, seed);
        byte[] bits = new byte[channelBits];
        coder.encode(code, data, bytes, seed, bits, channelBits);
        float[] soft = new float[channelBits];
        for (int n = 0; n < channelBits; n++) {
            soft[n] = 1 - 2 * bits[n];
        }
        byte[] decoded = new byte[bytes];
        coder.decode(code, soft, channelBits, seed, decoded, bytes);
        assertArrayEquals(data, decoded);
    }

    /** Windows and 16-bit metrics must cost nothing against a textbook decoder over the whole codeword. */
    @ParameterizedTest
    @CsvSource({"conv-1/2, 11, 2.0", "conv-2/3, 1110, 2.5", "conv-3/4, 111001, 2.5"})
    void theDecoderIsAsGoodAsMaximumLikelihood(String name, String sent, double ebN0Db) {
        Code code = Parts.code(name);
        int bytes = 12000;
        byte[] data = Fixtures.bytes(bytes, 1);
        Codec codec = code.newCodec(bytes);
        int count = code.codedBits(bytes);
        byte[] bits = new byte[count + 1];
        codec.encode(data, bytes, bits);
        SplittableRandom random = new SplittableRandom(2);
        float[] soft = new float[count];
        for (int n = 0; n < count; n++) {
            soft[n] = (float)
                    (1 - 2 * bits[n] + random.nextGaussian() * Math.sqrt(0.5 / code.rate() / Decibels.toPower(ebN0Db)));
        }
        byte[] decoded = new byte[bytes];
        codec.decode(soft, count, decoded, bytes);
        long best = bitErrors(data, textbookViterbi(soft, sent, bytes));
        assertTrue(best > 200, "the reference must make errors, made " + best);
        assertEquals(1, (double) bitErrors(data, decoded) / best, 0.1);
    }

    /** With no wrong sign the trellis is skipped, so each single error has to be noticed. */
    @Test
    void aHeaderSurvivesAnErrorInAnyPlace() {
        byte[] data = Fixtures.bytes(13, 5);
        Codec codec = Code.CONV_1_2.newCodec(data.length);
        int count = Code.CONV_1_2.codedBits(data.length);
        byte[] bits = new byte[count + 8];
        codec.encode(data, data.length, bits);
        for (int wrong = -2; wrong < count; wrong++) {
            float[] soft = new float[count];
            for (int n = 0; n < count; n++) {
                soft[n] = (1 - 2 * bits[n]) * (n == wrong || n == wrong + 1 ? -1 : 1);
            }
            byte[] decoded = new byte[data.length];
            codec.decode(soft, count, decoded, data.length);
            assertArrayEquals(data, decoded, "errors from " + wrong);
        }
    }

    @Test
    void trellisTwinsAgree() {
        Fixtures.requireVectors();
        SplittableRandom random = new SplittableRandom(3);
        short[] pairs = new short[32];
        short[][] metrics = new short[2][2048];
        for (int pass = 0; pass < 40; pass++) {
            for (int n = 0; n < pairs.length; n++) {
                pairs[n] = (short) ((random.nextInt(-72, 73) << 8) | (random.nextInt(-72, 73) & 0xFF));
            }
            int from = pass % 2 * 1024;
            Trellis.twoSteps(pairs, 0, new short[128], metrics[0], from, 1024 - from, from == 0);
            Trellis.twoStepsScalar(pairs, 0, new short[128], metrics[1], from, 1024 - from, from == 0);
            assertArrayEquals(metrics[1], metrics[0]);
        }
    }

    /** Every soft bit at its limit spreads the metrics furthest. */
    @Test
    void theLargestSoftBitsDoNotOverflowTheMetrics() {
        byte[] data = Fixtures.bytes(2000, 4);
        byte[] soft = new byte[16 * 2001];
        Code.CONV_1_2.newCodec(2000).encode(data, 2000, soft);
        for (int n = 0; n < soft.length; n++) {
            soft[n] = (byte) ((1 - 2 * soft[n]) * (n % 41 == 0 ? -Trellis.MAX_SOFT : Trellis.MAX_SOFT));
        }
        byte[] decoded = new byte[2000];
        new Viterbi(2000, 48).decode(soft, 2000, decoded);
        assertArrayEquals(data, decoded);
    }

    @Test
    void theQuantiserRoundsAndLimitsInEveryLane() {
        float[] kinds = {0.2f, -0.3f, 1.3f, -4.8f, 30, -30, 1e7f, -1e7f, 1e30f, Float.NEGATIVE_INFINITY, 0};
        byte[] expected = {0, -1, 3, -10, 48, -48, 48, -48, 48, -48, 0};
        for (int kind = 0; kind < kinds.length; kind++) {
            float[] soft = new float[20];
            Arrays.fill(soft, kinds[kind]);
            byte[] out = new byte[19];
            Quantiser.toBytes(soft, 1, 19, 2, 48, out, 0);
            for (byte value : out) {
                assertEquals(expected[kind], value);
            }
        }
    }

    @Test
    void zerosAreScrambledToAMaximalSequence() {
        byte[] bits = new byte[Scrambler.PERIOD];
        Scrambler.scramble(bits, bits.length, 5);
        assertEquals(1 << 14, IntStream.range(0, bits.length).map(n -> bits[n]).sum());
    }

    @Property(seed = "2")
    void neighbouringBitsLandOnDistantSubcarriers(@ForAll @IntRange(min = 1, max = 5000) int blocks) {
        int step = Interleaver.step(128 * blocks, 128);
        for (int apart = 1; apart <= 4; apart++) {
            int distance = apart * step % 128;
            assertTrue(Math.min(distance, 128 - distance) >= 16, "bits " + apart + " apart");
        }
    }

    private static long bitErrors(byte[] a, byte[] b) {
        return IntStream.range(0, a.length)
                .map(n -> Integer.bitCount((a[n] ^ b[n]) & 0xFF))
                .sum();
    }

    private static byte[] textbookViterbi(float[] soft, String sent, int bytes) {
        int steps = 8 * bytes + 6;
        long[] chosen = new long[steps];
        double[] metrics = new double[64];
        Arrays.fill(metrics, 1, 64, -1e9);
        for (int step = 0, at = 0; step < steps; step++) {
            double a = sent.charAt(2 * step % sent.length()) == '1' ? soft[at++] : 0;
            double b = sent.charAt((2 * step + 1) % sent.length()) == '1' ? soft[at++] : 0;
            double[] next = new double[64];
            for (int state = 0; state < 64; state++) {
                double[] via = new double[2];
                for (int oldest = 0; oldest < 2; oldest++) {
                    int register = (state << 1) | oldest;
                    via[oldest] = metrics[register & 63]
                            + a * (1 - 2 * (Integer.bitCount(register & 0133) % 2))
                            + b * (1 - 2 * (Integer.bitCount(register & 0171) % 2));
                }
                next[state] = Math.max(via[0], via[1]);
                chosen[step] |= (via[1] > via[0] ? 1L : 0) << state;
            }
            metrics = next;
        }
        byte[] data = new byte[bytes + 1];
        for (int step = steps - 1, state = 0; step >= 0; step--) {
            BigEndian.setBit(data, step, state >> 5);
            state = ((state << 1) & 63) | (int) ((chosen[step] >> state) & 1);
        }
        return data;
    }
}
