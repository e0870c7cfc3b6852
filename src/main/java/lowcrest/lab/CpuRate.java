package lowcrest.lab;

import com.sun.management.OperatingSystemMXBean;
import java.lang.management.ManagementFactory;

/** Work done for each second of processor time, over all of the process's threads, compiler and collector included. */
final class CpuRate {
    private static final OperatingSystemMXBean SYSTEM =
            ManagementFactory.getPlatformMXBean(OperatingSystemMXBean.class);
    private static final int WARM_UP_ROUNDS = 2;
    private static final int ROUNDS = 3;

    private CpuRate() {}

    /**
     * Runs of {@code work} a second, in the best of several rounds once warm. The process clock may tick only every 10 ms, so
     * a round starts on a tick and is charged the tick in which it ends.
     */
    static double of(Runnable work, double roundS) {
        double best = 0;
        for (int round = -WARM_UP_ROUNDS; round < ROUNDS; round++) {
            long start = nextTick();
            long runs = 0;
            do {
                work.run();
                runs++;
            } while (SYSTEM.getProcessCpuTime() - start < roundS * 1e9);
            double rate = runs * 1e9 / (nextTick() - start);
            best = round < 0 ? 0 : Math.max(best, rate);
        }
        return best;
    }

    private static long nextTick() {
        long now = SYSTEM.getProcessCpuTime();
        long next = now;
        while (next == now && now >= 0) {
            next = SYSTEM.getProcessCpuTime();
        }
        return next;
    }
}
