package lowcrest;

import static org.junit.jupiter.api.Assertions.assertEquals;

import com.sun.management.ThreadMXBean;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.util.List;

/** Shows that a streaming path allocates nothing once it is warm. */
public final class Allocations {
    private Allocations() {}

    /**
     * Runs a static method, which calls {@link #assertFallsToZero}, in two JVMs. The first has the scalar kernels and no escape
     * analysis, so it shows that our code creates no object. The second shows that the vector kernels compile to registers.
     */
    public static void check(Class<?> type, String method) throws IOException, InterruptedException {
        FreshJvm.run(type, method, List.of("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC"));
        // Java 17's code for a kernel depends on which of its compiler threads wins a race. -Xbatch fixes their order.
        FreshJvm.check(type, method, "-Xbatch");
    }

    /** Warms {@code round} up by running it, and fails unless it comes to allocate nothing within so many runs. */
    public static void assertFallsToZero(int mostRounds, Runnable round) {
        ThreadMXBean threads = ManagementFactory.getPlatformMXBean(ThreadMXBean.class);
        long bytes = Long.MAX_VALUE;
        for (int n = 0; n < mostRounds && bytes > 0; n++) {
            long before = threads.getCurrentThreadAllocatedBytes();
            round.run();
            bytes = threads.getCurrentThreadAllocatedBytes() - before;
        }
        assertEquals(0, bytes, "bytes allocated in round " + mostRounds);
    }
}
