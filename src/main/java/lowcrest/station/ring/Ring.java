package lowcrest.station.ring;

import com.lmax.disruptor.BatchEventProcessor;
import com.lmax.disruptor.BatchEventProcessorBuilder;
import com.lmax.disruptor.EventHandler;
import com.lmax.disruptor.EventPoller;
import com.lmax.disruptor.RingBuffer;
import com.lmax.disruptor.Sequence;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.function.LongPredicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A single-producer Disruptor ring whose slots pass through a row of stages, each on its own thread. A stage borrows a slot and keeps
 * no reference. Once the breaker has tripped, stages let slots pass untouched, so that nobody is left waiting.
 */
public final class Ring<T> implements AutoCloseable {
    /** Besides the stages, the producer and a thread that drains the ring may wait on it. */
    private static final int OTHER_WAITERS = 2;

    private final String name;
    private final RingBuffer<T> buffer;
    private final Breaker breaker;
    private final Waiters waiters;
    private final List<BatchEventProcessor<T>> processors = new ArrayList<>();
    private final List<Thread> threads = new ArrayList<>();
    private final LongPredicate finished;
    private final @Nullable EventPoller<T> poller;
    private final EventPoller.Handler<T> onPoll;
    private final AtomicInteger mostFilled = new AtomicInteger();
    private long claimed = -1;
    private @Nullable Thread owner;

    public Ring(
            String name, int slots, Supplier<T> factory, List<Consumer<T>> stages, Waiting waiting, Breaker breaker) {
        this(name, slots, factory, List.of(), stages, null, waiting, breaker);
    }

    /**
     * Makes the ring's threads, and does not yet start them.
     *
     * @param crew goes first, side by side: each of them sees every slot, and must touch only its own
     * @param polled a last stage with no thread, which runs in {@link #poll}
     */
    public Ring(
            String name,
            int slots,
            Supplier<T> factory,
            List<Consumer<T>> crew,
            List<Consumer<T>> stages,
            @Nullable Consumer<T> polled,
            Waiting waiting,
            Breaker breaker) {
        this.name = name;
        this.breaker = breaker;
        waiters = new Waiters(crew.size() + stages.size() + OTHER_WAITERS);
        buffer = RingBuffer.createSingleProducer(factory::get, slots, waiting.strategy(waiters));
        Sequence[] ahead =
                crew.stream().map(member -> add(member, stages.isEmpty())).toArray(Sequence[]::new);
        for (int n = 0; n < stages.size(); n++) {
            ahead = new Sequence[] {add(stages.get(n), n == stages.size() - 1, ahead)};
        }
        poller = polled == null ? null : buffer.newPoller(ahead);
        onPoll = (slot, sequence, endOfBatch) -> {
            Objects.requireNonNull(polled).accept(slot);
            return false;
        };
        Sequence last = poller == null ? ahead[0] : poller.getSequence();
        buffer.addGatingSequences(last);
        finished = sequence -> last.get() >= sequence;
    }

    private Sequence add(Consumer<T> stage, boolean last, Sequence... ahead) {
        BatchEventProcessor<T> processor =
                new BatchEventProcessorBuilder().build(buffer, buffer.newBarrier(ahead), new Stage(stage, last));
        Thread thread = new Thread(processor, "lowcrest-" + name + "-" + processors.size());
        thread.setDaemon(true);
        processors.add(processor);
        threads.add(thread);
        return processor.getSequence();
    }

    /** Starts the stages' threads, which {@link #close} ends. */
    public void start() {
        threads.forEach(Thread::start);
    }

    /** Has this thread unparked whenever a slot has passed the last of the ring's threads. Call it before the start. */
    public void wake(Thread thread) {
        owner = thread;
    }

    /** Runs the polled stage on one slot, if one is ready for it, and returns whether one was. */
    public boolean poll() {
        try {
            if (poller == null || poller.poll(onPoll) != EventPoller.PollState.PROCESSING) {
                return false;
            }
        } catch (RuntimeException e) {
            throw e;
        } catch (Exception e) {
            throw new IllegalStateException(e);
        }
        waiters.wakeAll();
        return true;
    }

    /** Whether {@link #claim} would return without waiting. */
    public boolean hasRoom() {
        return buffer.hasAvailableCapacity(1);
    }

    /** Whether over a quarter of the slots wait for the last stage. Any thread may ask. */
    public boolean isBehind() {
        return filled() > slots() / 4;
    }

    /** Slots that have been published and have not passed the last stage. Any thread may ask. */
    public int filled() {
        return (int) Math.max(0, buffer.getCursor() - buffer.getMinimumGatingSequence());
    }

    public int slots() {
        return buffer.getBufferSize();
    }

    /** Returns the threads of the crew, and then those of the stages. */
    public List<Thread> threads() {
        return threads;
    }

    /** Returns the most slots that were in use since the last call. Any thread may ask. */
    public int takeMostFilled() {
        return Math.max(mostFilled.getAndSet(0), filled());
    }

    /** The next slot to fill, once the last stage has let go of it. */
    public T claim() {
        waiters.await(finished, claimed + 1 - buffer.getBufferSize(), breaker);
        claimed = buffer.next();
        return buffer.get(claimed);
    }

    public void publish() {
        buffer.publish(claimed);
        mostFilled.accumulateAndGet(filled(), Math::max);
    }

    /** Waits until every published slot has passed every stage. */
    public void drain() {
        waiters.await(finished, buffer.getCursor(), breaker);
        breaker.check();
    }

    /** Ends the threads. A halt that comes before a thread has started is lost, so it is repeated. */
    @Override
    public void close() {
        try {
            for (int n = 0; n < threads.size(); n++) {
                while (threads.get(n).isAlive()) {
                    processors.get(n).halt();
                    threads.get(n).join(10);
                }
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private final class Stage implements EventHandler<T> {
        private final Consumer<T> work;
        private final boolean last;
        private Sequence done = new Sequence();

        Stage(Consumer<T> work, boolean last) {
            this.last = last;
            this.work = work;
        }

        @Override
        public void setSequenceCallback(Sequence sequence) {
            done = sequence;
        }

        /** Lets go of each slot at once, not at the end of the batch. */
        @Override
        public void onEvent(T slot, long sequence, boolean endOfBatch) {
            try {
                if (!breaker.isTripped()) {
                    work.accept(slot);
                }
            } catch (RuntimeException | Error e) {
                breaker.trip(e);
            }
            done.set(sequence);
            waiters.wakeAll();
            if (last) {
                LockSupport.unpark(owner);
            }
        }
    }
}
