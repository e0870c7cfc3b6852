package lowcrest.station.ring;

import java.lang.invoke.VarHandle;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.concurrent.locks.LockSupport;
import java.util.function.LongPredicate;
import org.jspecify.annotations.Nullable;

/** Lets a few threads sleep until another has made progress, with no lock. Waking them costs next to nothing if none sleeps. */
public final class Waiters {

    /** A sleeper looks up this often anyway, which is how it notices a failure elsewhere. */
    private static final long PARK_NS = 100_000_000;

    private final AtomicReferenceArray<@Nullable Thread> sleepers;

    /** @param threads the most that wait at once */
    public Waiters(int threads) {
        sleepers = new AtomicReferenceArray<>(threads);
    }

    /** Sleeps until the condition holds of the number {@code wanted}, or throws the breaker's failure. */
    public void await(LongPredicate condition, long wanted, Breaker breaker) {
        while (!condition.test(wanted)) {
            breaker.check();
            int place = register();
            if (!condition.test(wanted)) {
                park();
            }
            deregister(place);
        }
    }

    /** Takes a place for the calling thread, which must look at its condition once more before it parks. */
    int register() {
        for (int place = 0; place < sleepers.length(); place++) {
            if (sleepers.compareAndSet(place, null, Thread.currentThread())) {
                return place;
            }
        }
        throw new IllegalStateException("more than " + sleepers.length() + " threads wait on one ring");
    }

    void park() {
        LockSupport.parkNanos(this, PARK_NS);
    }

    void deregister(int place) {
        sleepers.set(place, null);
    }

    public void wakeAll() {
        VarHandle.fullFence();
        for (int place = 0; place < sleepers.length(); place++) {
            LockSupport.unpark(sleepers.get(place));
        }
    }
}
