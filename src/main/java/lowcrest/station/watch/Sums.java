package lowcrest.station.watch;

import java.lang.invoke.VarHandle;
import java.util.concurrent.locks.LockSupport;

/** Running sums with one writer, under a sequence lock: a reader gets them all as of one moment, and the writer never waits. */
final class Sums {
    private final double[] values;
    /** Odd while the writer is at work. */
    private volatile long version;

    Sums(int count) {
        values = new double[count];
    }

    @SuppressWarnings("NonAtomicVolatileUpdate") // one writer
    void begin() {
        version++;
        VarHandle.storeStoreFence();
    }

    void add(int index, double amount) {
        values[index] += amount;
    }

    @SuppressWarnings("NonAtomicVolatileUpdate")
    void end() {
        version++;
    }

    double[] read() {
        while (true) {
            long before = version;
            double[] copy = values.clone();
            VarHandle.acquireFence();
            if (before % 2 == 0 && version == before) {
                return copy;
            }
            LockSupport.parkNanos(100_000);
        }
    }
}
