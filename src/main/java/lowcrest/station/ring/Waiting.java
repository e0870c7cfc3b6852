package lowcrest.station.ring;

import com.lmax.disruptor.BusySpinWaitStrategy;
import com.lmax.disruptor.SleepingWaitStrategy;
import com.lmax.disruptor.WaitStrategy;
import com.lmax.disruptor.YieldingWaitStrategy;

/** How a stage waits for work. */
public enum Waiting {
    /** Sleeps until woken; costs nothing while idle. */
    BLOCKING,
    /** Looks every millisecond, so that nobody has to wake it. */
    SLEEPING,
    /** Gives way to other threads, but keeps a core busy. */
    YIELDING,
    /** The lowest latency; needs a core for each stage. */
    SPINNING;

    WaitStrategy strategy(Waiters waiters) {
        return switch (this) {
            case BLOCKING -> new ParkingWaitStrategy(waiters);
            case SLEEPING -> new SleepingWaitStrategy(100, 1_000_000);
            case YIELDING -> new YieldingWaitStrategy();
            case SPINNING -> new BusySpinWaitStrategy();
        };
    }
}
