package lowcrest.fuzz;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.FieldSource;

/** Keeps the fuzz targets working, with no fuzzer: a target that refused its own seeds would test nothing. */
@Tag("on-17")
class FuzzSeedsTest {
    @ParameterizedTest
    @FieldSource("lowcrest.fuzz.FuzzTargets#NAMES")
    void everySeedIsAcceptedAndHalfOfOneIsSurvived(String name, @TempDir Path scratch) throws IOException {
        FuzzTarget target = FuzzTargets.named(name, scratch);
        List<byte[]> seeds = target.seeds();
        for (int n = 0; n < seeds.size(); n++) {
            assertTrue(target.read(seeds.get(n)), name + " seed " + n);
            target.survive(Arrays.copyOf(seeds.get(n), seeds.get(n).length / 2));
        }
    }
}
