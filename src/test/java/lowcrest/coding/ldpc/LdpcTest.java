package lowcrest.coding.ldpc;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import lowcrest.Fixtures;
import lowcrest.coding.Code;
import lowcrest.coding.bits.Bits;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The matrices, the encoder and the format. */
class LdpcTest {
    static Stream<LdpcMatrix> matrices() {
        return Stream.of(12, 8, 6, 4)
                .flatMap(layers -> Stream.of(648, 1296, 1944).map(length -> LdpcMatrix.of(layers, length)));
    }

    @ParameterizedTest
    @MethodSource("matrices")
    void everyCodewordMeetsEveryCheck(LdpcMatrix matrix) {
        byte[] sent = new byte[24 * LdpcMatrix.LANES];
        Bits.unpack(Fixtures.bytes(sent.length / 8, 1), sent.length / 8, sent);
        new LdpcEncoder().encode(matrix, sent);
        byte[] word = new byte[sent.length];
        for (int place = 0; place < 24; place++) {
            System.arraycopy(sent, place * matrix.size, word, matrix.columnSent(place) * matrix.size, matrix.size);
        }
        for (int layer = 0; layer < matrix.layers; layer++) {
            for (int check = 0; check < matrix.size; check++) {
                int sum = 0;
                for (int edge = matrix.firstEdge[layer]; edge < matrix.firstEdge[layer + 1]; edge++) {
                    sum ^= word[matrix.column[edge] * matrix.size + (check + matrix.shift[edge]) % matrix.size];
                }
                assertEquals(0, sum);
            }
        }
    }

    /** The standard's own matrices have a few cycles of four; a mistyped shift would most likely add one. */
    @Test
    void theMatricesHaveTheStandardsEdgesAndGirth() {
        assertEquals(
                List.of(88, 86, 86, 88, 88, 88, 88, 88, 85, 88, 85, 79),
                matrices().map(matrix -> matrix.column.length).toList());
        assertEquals(
                List.of(0, 0, 0, 0, 2, 1, 2, 0, 0, 0, 0, 0),
                matrices().map(LdpcTest::cyclesOfFour).toList());
    }

    @ParameterizedTest
    @MethodSource("matrices")
    void theParityColumnsAreADualDiagonal(LdpcMatrix matrix) {
        int[][] shifts = shifts(matrix);
        for (int layer = 0; layer < matrix.layers; layer++) {
            for (int parity = 1; parity < matrix.layers; parity++) {
                assertEquals(
                        parity == layer || parity == layer + 1 ? 0 : -1, shifts[layer][matrix.dataColumns + parity]);
            }
        }
        assertArrayEquals(
                new int[] {1, 0, 1},
                Stream.of(shifts)
                        .mapToInt(row -> row[matrix.dataColumns])
                        .filter(s -> s >= 0)
                        .toArray());
    }

    /** Made from the air interface's description by Gaussian elimination, not by this encoder. */
    @Test
    void codewordsAreTheGoldenOnes() throws IOException {
        List<String> lines = Files.readAllLines(Path.of("src/test/resources/golden/ldpc-v1.csv"));
        for (String line : lines.subList(1, lines.size())) {
            String[] golden = line.split(",", -1);
            Code code = Stream.of(Code.values())
                    .filter(c -> c.label().equals(golden[0]))
                    .findFirst()
                    .orElseThrow();
            int bytes = Integer.parseInt(golden[1]);
            byte[] data = new byte[bytes];
            for (int n = 0; n < bytes; n++) {
                data[n] = (byte) (n * n + n / 3 + 1);
            }
            byte[] bits = new byte[code.codedBits(bytes)];
            code.newCodec(bytes).encode(data, bytes, bits);
            CRC32 crc = new CRC32();
            crc.update(bits);
            assertEquals(
                    golden[2] + " " + golden[3],
                    bits.length + " " + HexFormat.of().toHexDigits((int) crc.getValue()),
                    line);
        }
    }

    @ParameterizedTest
    @MethodSource("lowcrest.coding.Code#values")
    void theLengthNeverFallsAndCapacityUndoesIt(Code code) {
        for (int bytes = 1; bytes <= 33000; bytes++) {
            int bits = code.codedBits(bytes);
            assertEquals(bytes, code.capacityBytes(bits));
            assertEquals(bytes - 1, code.capacityBytes(bits - 1));
            if (bytes > 300) {
                assertEquals(code.rate(), 8.0 * bytes / bits, 0.003);
            }
        }
    }

    @ParameterizedTest
    @MethodSource("matrices")
    void minSumTwinsAgree(LdpcMatrix matrix) {
        Fixtures.requireVectors();
        byte[][] beliefs = new byte[2][LdpcMatrix.STORAGE];
        byte[][] messages = new byte[2][LdpcMatrix.MAX_EDGES * LdpcMatrix.LANES];
        byte[][] summary = new byte[2][MinSum.SUMMARY];
        for (int column = 0; column < 24; column++) {
            byte[] values = Fixtures.bytes(LdpcMatrix.LANES, column);
            for (int n = 0; n < values.length; n++) {
                values[n] = (byte) (values[n] / 3 + 38);
            }
            matrix.store(values, 0, column, beliefs[0]);
            matrix.store(values, 0, column, beliefs[1]);
        }
        for (int step = 0; step < 3 * matrix.layers; step++) {
            MinSum.update(matrix, step % matrix.layers, beliefs[0], messages[0], summary[0]);
            MinSum.updateScalar(matrix, step % matrix.layers, beliefs[1], messages[1], summary[1]);
        }
        MinSum.sum(beliefs[0], matrix.settled, 0, 9, summary[0]);
        MinSum.sumScalar(beliefs[1], matrix.settled, 0, 9, summary[1]);
        assertArrayEquals(beliefs[1], beliefs[0]);
        assertArrayEquals(messages[1], messages[0]);
        assertArrayEquals(summary[1], summary[0]);
        assertTrue(IntStream.range(0, LdpcMatrix.STORAGE).anyMatch(n -> beliefs[0][n] == MinSum.MAX_BELIEF));
    }

    @ParameterizedTest
    @MethodSource("matrices")
    void aStoredColumnRepeatsOnBothSides(LdpcMatrix matrix) {
        byte[] values = Fixtures.bytes(2 * LdpcMatrix.LANES, 2);
        byte[] storage = new byte[LdpcMatrix.STORAGE];
        matrix.store(values, 5, 23, storage);
        matrix.store(values, 0, 22, storage);
        for (int n = -matrix.size; n < matrix.size + LdpcMatrix.LANES; n++) {
            assertEquals(values[5 + Math.floorMod(n, matrix.size)], storage[LdpcMatrix.start(23) + n]);
        }
    }

    private static int[][] shifts(LdpcMatrix matrix) {
        int[][] shifts = new int[matrix.layers][24];
        for (int layer = 0; layer < matrix.layers; layer++) {
            Arrays.fill(shifts[layer], -1);
            for (int edge = matrix.firstEdge[layer]; edge < matrix.firstEdge[layer + 1]; edge++) {
                shifts[layer][matrix.column[edge]] = matrix.shift[edge];
            }
        }
        return shifts;
    }

    private static int cyclesOfFour(LdpcMatrix matrix) {
        int[][] shifts = shifts(matrix);
        int cycles = 0;
        for (int a = 0; a < matrix.layers; a++) {
            for (int b = 0; b < a; b++) {
                int[] seen = new int[matrix.size];
                for (int column = 0; column < 24; column++) {
                    if (shifts[a][column] >= 0 && shifts[b][column] >= 0) {
                        cycles += seen[Math.floorMod(shifts[a][column] - shifts[b][column], matrix.size)]++;
                    }
                }
            }
        }
        return cycles;
    }
}
