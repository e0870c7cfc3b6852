package lowcrest.coding;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import lowcrest.Fixtures;
import lowcrest.coding.bits.Codec;
import lowcrest.config.Parts;
import lowcrest.dsp.Decibels;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class LdpcDecodingTest {
    private static final int BYTES = 1500;
    private static final int ROOM = 32000;

    private final ChannelCoder coder = new ChannelCoder(128, BYTES, ROOM);
    private final byte[] data = Fixtures.bytes(BYTES, 1);
    private final byte[] decoded = new byte[BYTES];
    private final byte[] bits = new byte[ROOM];

    /** Each rate works 1.9 dB above the capacity limit of BPSK, and cannot under it. */
    @ParameterizedTest
    @CsvSource({"ldpc-1/2, 0.19", "ldpc-2/3, 1.06", "ldpc-3/4, 1.63", "ldpc-5/6, 2.36"})
    void theWaterfallIsNearCapacity(String name, double limitEbN0Db) {
        Code code = Parts.code(name);
        int count = code.codedBits(BYTES);
        double snr = code.rate() * Decibels.toPower(limitEbN0Db);
        coder.decode(code, hear(code, count, 1, n -> snr * Decibels.toPower(1.9)), count, 1, decoded, BYTES);
        assertArrayEquals(data, decoded);
        assertEquals(0, unsureShare(code, count, 1));
        coder.decode(code, hear(code, count, 1, n -> snr * Decibels.toPower(-0.5)), count, 1, decoded, BYTES);
        assertEquals(1, unsureShare(code, count, 1), 0.01);
    }

    /** A sixth of the bits are lost, a third are 40 dB stronger than the rest, and all are in the wrong scale. */
    @ParameterizedTest
    @ValueSource(floats = {1e-4f, 1, 1e4f})
    void veryUnequalBitsDecodeInAnyScale(float scale) {
        float[] soft = hear(Code.LDPC_1_2, 24064, 1, n -> n % 128 < 21 ? 1e-4 : n % 128 < 85 ? 0.8 : 8000);
        for (int n = 0; n < soft.length; n++) {
            soft[n] *= scale;
        }
        soft[5] = Float.NaN;
        coder.decode(Code.LDPC_1_2, soft, soft.length, 1, decoded, BYTES);
        assertArrayEquals(data, decoded);
    }

    @Test
    void twoFailedFramesOfAnySeedAndLengthAddUpToAGoodOne() {
        Code code = Code.LDPC_3_4;
        float[] sum = new float[code.codedBits(BYTES)];
        for (int seed = 1; seed <= 2; seed++) {
            float[] soft = hear(code, 16000 + 128 * seed, seed, n -> 0.9);
            float[] before = soft.clone();
            float[] codeword = new float[sum.length];
            coder.gather(code, soft, soft.length, seed, BYTES, codeword);
            assertArrayEquals(before, soft);
            coder.decodeGathered(code, codeword, decoded, BYTES);
            assertFalse(Arrays.equals(data, decoded));
            for (int n = 0; n < sum.length; n++) {
                sum[n] += codeword[n];
            }
        }
        coder.decodeGathered(code, sum, decoded, BYTES);
        assertArrayEquals(data, decoded);
    }

    @ParameterizedTest
    @CsvSource({"0.48, 0.9", "0.9, 0"})
    void beliefsAreNearerTheTruthThanTheInput(double snr, double mostErrorsLeft) {
        float[] soft = hear(Code.LDPC_1_2, 25600, 9, n -> snr);
        int errorsBefore = errors(soft);
        coder.decode(Code.LDPC_1_2, soft, soft.length, 9, decoded, BYTES);
        assertEquals(mostErrorsLeft > 0, unsureShare(Code.LDPC_1_2, soft.length, 9) > 0);
        assertTrue(coder.beliefs(Code.LDPC_1_2, BYTES, 9, soft, soft.length));
        assertTrue(errors(soft) <= mostErrorsLeft * errorsBefore, errors(soft) + " of " + errorsBefore);
        assertFalse(coder.beliefs(Code.CONV_1_2, BYTES, 9, soft, soft.length));
    }

    /** Each codeword is on its own, so a burst that wipes out the first fails just that one. */
    @ParameterizedTest
    @CsvSource({"648, 1539, 38", "1296, 1539, 19", "1944, 1701, 14"})
    void wholeCodewordsOfEachLengthCanBeStudied(int length, int bytes, int codewords) {
        Code code = Code.LDPC_1_2;
        assertEquals(bytes, code.wholeCodewordBytes(length, BYTES));
        Codec codec = code.newCodec(bytes, length);
        codec.encode(Fixtures.bytes(bytes, 3), bytes, bits);
        float[] soft = Fixtures.noise(length * codewords, 4).re;
        for (int n = length; n < soft.length; n++) {
            soft[n] = 3 - 6 * bits[n];
        }
        codec.decode(soft, soft.length, new byte[bytes], bytes);
        float[] beliefs = new float[soft.length];
        assertTrue(codec.beliefs(soft, bytes, beliefs));
        assertEquals(
                List.of(0),
                unsure(beliefs).map(n -> n / length).distinct().boxed().toList());
    }

    private int errors(float[] soft) {
        int errors = 0;
        for (int n = 0; n < soft.length; n++) {
            errors += (soft[n] < 0 ? 1 : 0) ^ bits[n];
        }
        return errors;
    }

    /** True soft bits of BPSK, each at its own Es/N0. */
    private float[] hear(Code code, int channelBits, int seed, IntToDoubleFunction snr) {
        coder.encode(code, data, BYTES, seed, bits, channelBits);
        SplittableRandom random = new SplittableRandom(seed);
        float[] soft = new float[channelBits];
        for (int n = 0; n < channelBits; n++) {
            double mean = 4 * snr.applyAsDouble(n);
            soft[n] = (float) (mean * (1 - 2 * bits[n]) + Math.sqrt(2 * mean) * random.nextGaussian());
        }
        return soft;
    }

    private double unsureShare(Code code, int count, int seed) {
        float[] beliefs = new float[count];
        assertTrue(coder.beliefs(code, BYTES, seed, beliefs, count));
        return (double) unsure(beliefs).count() / count;
    }

    /** Every bit of a codeword that met its checks is believed by 30 or more, so these lie in codewords that failed. */
    private static IntStream unsure(float[] beliefs) {
        return IntStream.range(0, beliefs.length).filter(n -> Math.abs(beliefs[n]) < 30);
    }
}
