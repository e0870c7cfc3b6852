package lowcrest.station.ring;

import java.lang.invoke.VarHandle;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** Lets a few threads sleep until another has made progress, with no lock. Ringing costs next to nothing if none sleeps. */
public final class Waiters {
    /** Something that a thread waits for, given the number it waits with. */
    public interface Condition {
        boolean holds(long wanted);
    }

    private static final int MAX_SLEEPERS = 8;
    /** A sleeper looks up this often anyway, which is how it notices a failure elsewhere. */
    private static final long NAP_NS = 100_000_000;

    private final AtomicReferenceArray<@Nullable Thread> sleepers = new AtomicReferenceArray<>(MAX_SLEEPERS);

    /** Sleeps until the condition holds, or throws the breaker's failure. */
    public void await(Condition condition, long wanted, Breaker breaker) {
        while (!condition.holds(wanted)) {
            breaker.check();
            int bed = lieDown();
            if (!condition.holds(wanted)) {
                nap();
            }
            getUp(bed);
        }
    }

    /** The caller must look at its condition once more between this and {@link #nap}. */
    int lieDown() {
        int bed = 0;
        while (!sleepers.compareAndSet(bed, null, Thread.currentThread())) {
            bed = (bed + 1) % MAX_SLEEPERS;
        }
        return bed;
    }

    void nap() {
        LockSupport.parkNanos(this, NAP_NS);
    }

    void getUp(int bed) {
        sleepers.set(bed, null);
    }

    public void ring() {
        VarHandle.fullFence();
        for (int bed = 0; bed < MAX_SLEEPERS; bed++) {
            Thread sleeper = sleepers.get(bed);
            if (sleeper != null) {
                LockSupport.unpark(sleeper);
            }
        }
    }
}
