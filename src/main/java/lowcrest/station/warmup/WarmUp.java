package lowcrest.station.warmup;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.concurrent.locks.LockSupport;
import lowcrest.link.LinkSettings;
import lowcrest.link.adapt.ModeChoices;
import lowcrest.modem.WaveformKind;
import lowcrest.modem.drive.DriveSettings;
import lowcrest.waveform.Profile;
import lowcrest.waveform.WaveformSettings;

/**
 * Runs what a real-time radio will need, in memory, until it is compiled. Until then the vector kernels are a hundred times too slow;
 * they also allocate, and that is how the end is recognised.
 */
public final class WarmUp {

    /** Left to the compiler after each step that allocated, which matters when two nodes share few cores. */
    private static final long COMPILER_TURN_NS = 10_000_000;

    private static final long QUIET_BYTES = 1 << 12;

    /** Java 17 now and then leaves a kernel allocating for good. Once the compiler has nothing more to do, waiting will not help. */
    private static final class Patience {
        private static final long LIMIT_NS = 30_000_000_000L;
        private static final long LOOK_NS = 2_000_000_000L;
        private static final int CYCLES_PER_LOOK = 3;
        private static final double IDLE_COMPILER_S = 0.06;

        private final int cycle;
        private final long startNs = System.nanoTime();
        private long lookedNs = startNs;
        private int lookedStep;
        private double compiledS = Compiling.spentS();

        Patience(int cycle) {
            this.cycle = cycle;
        }

        boolean lasts(int step) {
            long nowNs = System.nanoTime();
            if (nowNs - lookedNs > LOOK_NS && step - lookedStep >= CYCLES_PER_LOOK * cycle) {
                double beforeS = compiledS;
                compiledS = Compiling.spentS();
                lookedNs = nowNs;
                lookedStep = step;
                if (compiledS - beforeS < IDLE_COMPILER_S) {
                    return false;
                }
            }
            return nowNs - startNs < LIMIT_NS && !Thread.currentThread().isInterrupted();
        }
    }

    private WarmUp() {}

    /** Once a node's rings exist and before its radio starts. Left for later, moving them would stop every thread for 60 ms. */
    public static void collectGarbage() {
        System.gc();
    }

    /** For raw samples: their conversion, shifting and resampling. */
    public static void streams() {
        untilQuiet(WarmUpLoad.streams());
    }

    /** For a node that may hear any mode. */
    public static void receiver(Profile profile) {
        untilQuiet(WarmUpLoad.receiver(profile), WarmUpLoad.streams());
    }

    /**
     * For a node that sends in its own modes through its own amplifier.
     *
     * @param hasFeedback if so, {@link RealTimeBudget} will time a receiver on those modes too
     * @param listens whether it may hear any mode
     */
    public static void sender(LinkSettings settings, DriveSettings drive, boolean hasFeedback, boolean listens) {
        Profile profile = settings.profile();
        ModeChoices own = settings.choices();
        WarmUpLoad.Drill sender = WarmUpLoad.sender(profile, own, drive);
        if (listens) {
            untilQuiet(sender, WarmUpLoad.receiver(profile), WarmUpLoad.streams());
        } else if (hasFeedback) {
            untilQuiet(
                    sender,
                    WarmUpLoad.receiver(profile, own.waveforms(), own.modulations(), own.typicalCodes()),
                    WarmUpLoad.streams());
        } else {
            untilQuiet(sender, WarmUpLoad.streams());
        }
    }

    /** For a node that sends OFDM through this drive, and may hear any mode. */
    public static void bothEnds(Profile profile, DriveSettings drive) {
        ModeChoices any = ModeChoices.of(
                WaveformKind.OFDM.with(WaveformSettings.DEFAULTS), ModeChoices.ANY_MODULATION, ModeChoices.ANY_CODE);
        untilQuiet(WarmUpLoad.sender(profile, any, drive), WarmUpLoad.receiver(profile), WarmUpLoad.streams());
    }

    /** All the drills go round together, so that the compiler has every kernel in its queue from the start. */
    private static void untilQuiet(WarmUpLoad.Drill... drills) {
        ThreadMXBean threads = ManagementFactory.getPlatformMXBean(ThreadMXBean.class);
        int cycle =
                Arrays.stream(drills).mapToInt(WarmUpLoad.Drill::steps).max().orElseThrow();
        Patience patience = new Patience(cycle);
        for (int step = 0, quiet = 0; quiet < 2 * cycle && patience.lasts(step); step++) {
            long before = threads.getCurrentThreadAllocatedBytes();
            for (WarmUpLoad.Drill drill : drills) {
                drill.step().accept(step);
            }
            quiet = threads.getCurrentThreadAllocatedBytes() - before < QUIET_BYTES ? quiet + 1 : 0;
            if (quiet == 0) {
                LockSupport.parkNanos(COMPILER_TURN_NS);
            }
        }
    }
}
