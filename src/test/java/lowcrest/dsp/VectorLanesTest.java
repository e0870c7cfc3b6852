package lowcrest.dsp;

import static org.junit.jupiter.api.Assertions.assertEquals;

import com.sun.management.HotSpotDiagnosticMXBean;
import java.lang.management.ManagementFactory;
import lowcrest.Fixtures;
import org.junit.jupiter.api.Test;

class VectorLanesTest {
    /** So a run with {@code -XX:MaxVectorSize=16} does test the kernels that ARM gets. */
    @Test
    void kernelsAreAsWideAsTheJvmAllowsUpTo256Bits() {
        Fixtures.requireVectors();
        int mostBytes = Integer.parseInt(ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class)
                .getVMOption("MaxVectorSize")
                .getValue());
        assertEquals(Math.min(32, mostBytes), VectorLanes.FLOATS.vectorByteSize());
        assertEquals(Math.min(32, mostBytes), VectorLanes.SHORTS.vectorByteSize());
    }
}
