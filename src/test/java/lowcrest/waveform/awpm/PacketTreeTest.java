package lowcrest.waveform.awpm;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.stream.Collectors;
import java.util.stream.IntStream;
import lowcrest.Fixtures;
import lowcrest.dsp.Fft;
import lowcrest.dsp.Samples;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PacketTreeTest {
    /** Chafii et al. (2018), Table I and equations 13 to 15, lowest frequency first. */
    @ParameterizedTest
    @CsvSource({
        "Infinity, 8 8 16 16 4 2 2 8",
        "2.63, 1 1 1 1 1 1 1 1 8 16 16 4 2 2 4 4",
        "0, 1 1 1 1 1 1 1 1 8 16 16 4 2 1 1 1 1 1 1 1 1 1 1"
    })
    void thePapersChannelGivesThePapersPartitions(double beta0Db, String widths) {
        Samples taps = new Samples(64);
        System.arraycopy(new float[] {-0.3699f, -0.4053f, -0.0834f, 0.1587f}, 0, taps.re, 0, 4);
        System.arraycopy(new float[] {-0.5782f, -0.5750f, -0.0406f, -0.0156f}, 0, taps.im, 0, 4);
        new Fft(64).forward(taps);
        float[] gains = new float[64];
        for (int k = 0; k < 64; k++) {
            gains[k] = taps.power((k + 32) % 64);
        }
        byte[] bytes = new byte[8];
        PacketTree tree = new PacketTree(64);
        assertTrue(tree.read(bytes, new TreePruner(-10.45, beta0Db, Double.POSITIVE_INFINITY).plan(gains, bytes)));
        assertEquals(
                widths,
                IntStream.range(0, tree.leaves())
                        .mapToObj(n -> "" + tree.width(n))
                        .collect(Collectors.joining(" ")));
    }

    @Property(seed = "1", tries = 500)
    void anyBytesLeaveATreeThatCoversTheBand(@ForAll @IntRange(max = 20) int length, @ForAll long seed) {
        PacketTree tree = new PacketTree(128);
        tree.read(Fixtures.bytes(length, seed), length);
        assertEquals(128, IntStream.range(0, tree.leaves()).map(tree::width).sum());
    }

    @Test
    void aTreeThatIsCutShortOrPaddedIsRefused() {
        assertFalse(new PacketTree(128).read(new byte[] {-1}, 1));
        assertFalse(new PacketTree(128).read(new byte[2], 2));
    }
}
