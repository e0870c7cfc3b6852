package lowcrest.waveform.awpm;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import lowcrest.Fixtures;
import lowcrest.waveform.PacketTree;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class PacketTreeTest {
    @Property(seed = "1", tries = 500)
    void anyBytesLeaveATreeThatCoversTheBand(@ForAll @IntRange(max = 20) int length, @ForAll long seed) {
        PacketTree tree = new PacketTree(128);
        tree.read(Fixtures.bytes(length, seed), 0, length);
        assertEquals(128, tree.widths().stream().mapToInt(Integer::intValue).sum());
        assertEquals(tree.leaves(), tree.widths().size());
    }

    @Test
    void aTreeThatIsCutShortIsRefused() {
        assertEquals(-1, new PacketTree(128).read(new byte[] {-1}, 0, 1));
        assertEquals(1, new PacketTree(128).read(new byte[2], 0, 2));
    }

    @Test
    void theWaveletTreeIsOctaves() {
        assertEquals(List.of(16, 1, 1, 2, 4, 8), PacketTree.octaves(32).widths());
    }
}
