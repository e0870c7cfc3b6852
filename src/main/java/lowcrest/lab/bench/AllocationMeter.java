package lowcrest.lab.bench;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;

/** The bytes that the process's threads allocate between two moments. It must be stopped before any of them ends. */
final class AllocationMeter {
    private static final ThreadMXBean THREADS = ManagementFactory.getPlatformMXBean(ThreadMXBean.class);

    private long[] threads = new long[0];
    private long[] before = new long[0];
    private long bytes;

    void start() {
        threads = THREADS.getAllThreadIds();
        before = THREADS.getThreadAllocatedBytes(threads);
    }

    void stop() {
        long[] after = THREADS.getThreadAllocatedBytes(threads);
        bytes = 0;
        for (int n = 0; n < after.length; n++) {
            bytes += Math.max(0, after[n] - before[n]);
        }
    }

    double perThousand(double samples) {
        return 1e3 * (double) bytes / samples;
    }
}
