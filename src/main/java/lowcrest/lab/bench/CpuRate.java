package lowcrest.lab.bench;

import com.sun.management.OperatingSystemMXBean;
import java.lang.management.ManagementFactory;
import java.util.concurrent.locks.LockSupport;
import java.util.function.ToLongFunction;
import lowcrest.station.warmup.Compiling;

/** Work done for each second of processor time, over all of the process's threads, compiler and collector included. */
final class CpuRate {
    private static final OperatingSystemMXBean SYSTEM =
            ManagementFactory.getPlatformMXBean(OperatingSystemMXBean.class);
    private static final int WARM_UP_ROUNDS = 2;
    private static final int ROUNDS = 3;

    /** A round in which the compiler was busy for this share of the time is done again, up to so many for each second of a round. */
    private static final double COMPILING = 0.05;

    private static final int SPARE_ROUNDS_PER_S = 150;
    private static final int MOST_SPARE_ROUNDS = 40;

    private static final long NAP_NS = 40_000_000;
    private static final int MOST_NAPS = 100;

    private long startNs;
    private double tookS;

    private CpuRate() {}

    /** Runs of {@code work} a second, in the best of several rounds once warm. */
    static double of(Runnable work, double roundS) {
        return best(roundS, clock -> {
            clock.start();
            long runs = 0;
            do {
                work.run();
                runs++;
            } while ((double) (nowNs() - clock.startNs) < roundS * 1e9);
            return runs;
        });
    }

    /** The processor time of work that starts the clock itself, once it is set up, and may stop it; NaN if it did nothing. */
    static double seconds(ToLongFunction<CpuRate> work) {
        CpuRate clock = new CpuRate();
        return work.applyAsLong(clock) > 0 ? clock.stop() : Double.NaN;
    }

    static long nowNs() {
        return SYSTEM.getProcessCpuTime();
    }

    /** The best rate of rounds of such work, each of which says how much it did. */
    static double best(double roundS, ToLongFunction<CpuRate> round) {
        CpuRate clock = new CpuRate();
        double best = 0;
        int spare = (int) Math.min(MOST_SPARE_ROUNDS, SPARE_ROUNDS_PER_S * roundS);
        for (int done = -WARM_UP_ROUNDS; done < ROUNDS; ) {
            double compiledS = Compiling.spentS();
            double runs = (double) round.applyAsLong(clock);
            double tookS = clock.stop();
            best = done < 0 ? 0 : Math.max(best, runs / tookS);
            if (spare > 0) {
                awaitRest();
            }
            done += done >= 0 && Compiling.spentS() - compiledS > COMPILING * tookS && spare-- > 0 ? 0 : 1;
        }
        return best;
    }

    /** Sleeps until the whole process is idle. The JIT compiler reports its time only when it finishes a method, which can take seconds. */
    static void awaitRest() {
        long beforeNs;
        int naps = 0;
        do {
            beforeNs = nowNs();
            LockSupport.parkNanos(NAP_NS);
        } while (nowNs() - beforeNs > NAP_NS / 10 && ++naps < MOST_NAPS);
    }

    /** The process clock may tick only every 10 ms, so a round starts on a tick and is charged the tick in which it ends. */
    void start() {
        tookS = Double.NaN;
        startNs = nextTick();
    }

    /** Returns the processor seconds from the start to the first call of this. */
    double stop() {
        if (Double.isNaN(tookS)) {
            tookS = (double) (nextTick() - startNs) / 1e9;
        }
        return tookS;
    }

    private static long nextTick() {
        long now = nowNs();
        long next = now;
        while (next == now && now >= 0) {
            next = nowNs();
        }
        return next;
    }
}
