package lowcrest.station.ring;

import com.lmax.disruptor.AlertException;
import com.lmax.disruptor.Sequence;
import com.lmax.disruptor.SequenceBarrier;
import com.lmax.disruptor.WaitStrategy;

/**
 * Sleeps until the stage ahead has finished a slot. The Disruptor's own blocking strategies sleep only until the producer
 * publishes, and then spin for as long as the stage ahead works, which for a frame is a whole core wasted.
 */
record ParkingWaitStrategy(Waiters waiters) implements WaitStrategy {

    @Override
    public long waitFor(long sequence, Sequence cursor, Sequence ahead, SequenceBarrier barrier) throws AlertException {
        while (ahead.get() < sequence) {
            barrier.checkAlert();
            int place = waiters.register();
            if (ahead.get() < sequence && !barrier.isAlerted()) {
                waiters.park();
            }
            waiters.deregister(place);
        }
        return ahead.get();
    }

    @Override
    public void signalAllWhenBlocking() {
        waiters.wakeAll();
    }
}
