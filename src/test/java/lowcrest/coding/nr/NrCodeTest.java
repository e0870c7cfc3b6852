package lowcrest.coding.nr;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import lowcrest.coding.Code;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NrCodeTest {
    /** Table 5.3.2-1 of TS 38.212. */
    private static final int[][] LIFTING_SETS = {
        {2, 4, 8, 16, 32, 64, 128, 256},
        {3, 6, 12, 24, 48, 96, 192, 384},
        {5, 10, 20, 40, 80, 160, 320},
        {7, 14, 28, 56, 112, 224},
        {9, 18, 36, 72, 144, 288},
        {11, 22, 44, 88, 176, 352},
        {13, 26, 52, 104, 208},
        {15, 30, 60, 120, 240}
    };

    private final SplittableRandom random = new SplittableRandom(1);

    @ParameterizedTest
    @CsvSource({"1, 22, 46, 316", "2, 10, 42, 197"})
    void wordsOfEveryLiftingSizeMeetEveryCheck(int graph, int dataColumns, int rows, int entries) throws IOException {
        List<String> table = table(graph);
        assertEquals(rows, table.size());
        assertEquals(
                entries,
                table.stream().mapToInt(row -> row.split(" ", -1).length).sum());
        Segmentation code = new Segmentation();
        code.graph = graph == 1 ? BaseGraph.FIRST : BaseGraph.SECOND;
        for (int set = 0; set < LIFTING_SETS.length; set++) {
            for (int size : LIFTING_SETS[set]) {
                assertEquals(size, BaseGraph.lifting(size));
                code.size = size;
                code.graph.lift(size, code.shift);
                byte[] word = new byte[(dataColumns + rows) * size];
                for (int n = 0; n < dataColumns * size; n++) {
                    word[n] = (byte) random.nextInt(2);
                }
                byte[] data = Arrays.copyOf(word, dataColumns * size);
                new NrEncoder().encode(code, rows, word);
                assertArrayEquals(data, Arrays.copyOf(word, data.length));
                assertEquals(0, brokenChecks(table, set, size, word), "lifted by " + size);
            }
        }
    }

    /** The standard's buffer: the word without its first two columns and its filler, round and round. */
    @ParameterizedTest
    @CsvSource({"1000, 1, 22, 46, 1, 384", "100, 2, 10, 42, 2, 80", "30, 2, 10, 42, 7, 30"})
    void theStreamIsTheCircularBuffer(int bytes, int graph, int dataColumns, int rows, int set, int size)
            throws IOException {
        byte[] data = bytes(bytes);
        int sentData = 8 * bytes - 2 * size;
        int buffer = sentData + rows * size;
        byte[] stream = new byte[2 * buffer];
        new NrCodec(bytes, stream.length).encode(data, bytes, 16 * bytes, 0, stream, stream.length);
        byte[] word = new byte[(dataColumns + rows) * size];
        for (int n = 0; n < 8 * bytes; n++) {
            word[n] = (byte) (data[n / 8] >> (7 - n % 8) & 1);
        }
        System.arraycopy(stream, sentData, word, dataColumns * size, rows * size);
        assertArrayEquals(Arrays.copyOfRange(word, 2 * size, 8 * bytes), Arrays.copyOf(stream, sentData));
        assertEquals(0, brokenChecks(table(graph), set, size, word));
        assertArrayEquals(Arrays.copyOf(stream, buffer), Arrays.copyOfRange(stream, buffer, 2 * buffer));
    }

    @Test
    void twoCodewordsTakeTurnsOf32Bits() {
        byte[] data = bytes(2112);
        byte[] both = new byte[25600];
        byte[] one = new byte[both.length / 2];
        NrCodec codec = new NrCodec(data.length, both.length);
        codec.encode(data, data.length, both.length, 0, both, both.length);
        for (int codeword = 0; codeword < 2; codeword++) {
            codec.encode(Arrays.copyOfRange(data, 1056 * codeword, data.length), 1056, one.length, 0, one, one.length);
            for (int n = 0; n < one.length; n++) {
                assertEquals(one[n], both[n / 32 * 64 + 32 * codeword + n % 32]);
            }
        }
    }

    @Test
    void anySizeAndRateDecodesAndCanBeCutAnywhere() {
        NrCodec codec = new NrCodec(5000, 800_000);
        for (int bytes : IntStream.concat(IntStream.rangeClosed(1, 130), IntStream.of(480, 481, 1056, 1057, 2113, 5000))
                .toArray()) {
            for (double rate : new double[] {0.05, 0.3, 0.6, 0.925}) {
                int count = Code.nr(rate).codedBits(bytes);
                byte[] data = bytes(bytes);
                byte[] bits = new byte[count];
                codec.encode(data, bytes, count, 0, bits, count);
                int cut = random.nextInt(count);
                byte[] rest = new byte[count - cut];
                codec.encode(data, bytes, count, cut, rest, rest.length);
                assertArrayEquals(Arrays.copyOfRange(bits, cut, count), rest);
                byte[] decoded = new byte[bytes];
                codec.decode(heard(bits, 20), count, count, decoded, bytes);
                assertArrayEquals(data, decoded, bytes + " bytes at " + rate);
            }
        }
    }

    /** The limits are the Es/N0 at which QPSK's mutual information equals the rate. Under a fifth the code only repeats, which costs 0.5 dB. */
    @ParameterizedTest
    @CsvSource({"0.05, -11.44, 1.45", "0.2, -4.94, 0.95", "0.3334, -2.26, 0.85", "0.5, 0.19, 0.8", "0.8333, 4.59, 0.7"})
    void itDecodesNearTheLimitAndNotUnderIt(double rate, double limitDb, double gapDb) {
        int lost = lostOf20(rate, limitDb + gapDb);
        assertTrue(lost <= 2, lost + " lost");
        assertEquals(20, lostOf20(rate, limitDb - 0.1));
    }

    @Test
    void aWordThatFailsIsStillBelievedBetterThanItWasHeard() {
        byte[] bits = new byte[16896];
        NrCodec codec = new NrCodec(1056, bits.length);
        codec.encode(bytes(1056), 1056, bits.length, 0, bits, bits.length);
        float[] soft = heard(bits, 0.2);
        float[] beliefs = new float[bits.length];
        codec.decode(soft, bits.length, bits.length, new byte[1056], 1056);
        codec.beliefs(soft, bits.length, beliefs);
        assertTrue(wrong(bits, beliefs) > 0 && wrong(bits, beliefs) < 0.97 * wrong(bits, soft));
    }

    @Test
    void boxPlusFollowsTheTanhRuleInBothTwins() {
        short[] a = new short[1003];
        short[] b = new short[a.length];
        short[] out = new short[a.length];
        for (int n = 0; n < a.length; n++) {
            a[n] = (short) (n % 9 == 0 ? random.nextInt(-31000, 31000) : random.nextInt(-200, 200));
            b[n] = (short) random.nextInt(-300, 300);
        }
        BoxPlus.combine(a, 0, b, 0, out, 0, a.length);
        for (int n = 0; n < a.length; n++) {
            assertEquals(BoxPlus.of(a[n], b[n]), out[n]);
            double product = Math.tanh(a[n] / 2.0 / BoxPlus.STEPS) * Math.tanh(b[n] / 2.0 / BoxPlus.STEPS);
            assertEquals(Math.log((1 + product) / (1 - product)), out[n] / BoxPlus.STEPS, 0.13);
        }
    }

    private int lostOf20(double rate, double snrDb) {
        byte[] bits = new byte[(int) (8448 / rate)];
        NrCodec codec = new NrCodec(1056, bits.length);
        byte[] decoded = new byte[1056];
        int lost = 0;
        for (int n = 0; n < 20; n++) {
            byte[] data = bytes(1056);
            codec.encode(data, 1056, bits.length, 0, bits, bits.length);
            codec.decode(heard(bits, snrDb), bits.length, bits.length, decoded, 1056);
            lost += Arrays.equals(data, decoded) ? 0 : 1;
        }
        return lost;
    }

    private float[] heard(byte[] bits, double snrDb) {
        double mean = 2 * Math.pow(10, snrDb / 10);
        float[] soft = new float[bits.length];
        for (int n = 0; n < bits.length; n++) {
            soft[n] = (float) (mean * (1 - 2 * bits[n]) + Math.sqrt(2 * mean) * random.nextGaussian());
        }
        return soft;
    }

    private static long wrong(byte[] bits, float[] soft) {
        return IntStream.range(0, bits.length)
                .filter(n -> (soft[n] < 0) != (bits[n] == 1))
                .count();
    }

    private byte[] bytes(int count) {
        byte[] data = new byte[count];
        random.nextBytes(data);
        return data;
    }

    private static List<String> table(int graph) throws IOException {
        return Files.readAllLines(Path.of("src/main/resources/lowcrest/coding/nr/base-graphs.txt")).stream()
                .filter(line -> line.startsWith(graph + " "))
                .map(line -> line.substring(2))
                .toList();
    }

    /** Multiplies by the matrix of clause 5.3.2, in which an entry V is the identity shifted V mod Z places to the right. */
    private static int brokenChecks(List<String> table, int set, int size, byte[] word) {
        int broken = 0;
        for (String row : table) {
            int[] sums = new int[size];
            for (String entry : row.split(" ", -1)) {
                String[] numbers = entry.split("[:,]", -1);
                int column = Integer.parseInt(numbers[0]);
                int shift = Integer.parseInt(numbers[numbers.length == 2 ? 1 : 1 + set]);
                for (int check = 0; check < size; check++) {
                    sums[check] ^= word[column * size + (check + shift) % size];
                }
            }
            broken += IntStream.of(sums).sum();
        }
        return broken;
    }
}
