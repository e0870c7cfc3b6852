package lowcrest.transport.tunnel;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import lowcrest.fault.Bug;
import lowcrest.link.wire.Feedback;

/** A port with its two queues, and a thread for each, so that no system call holds up the link. */
@SuppressWarnings("NonAtomicVolatileUpdate") // single writers
final class Lane {
    /** A repeat can release a whole window at once. */
    private static final int OUTBOX_BYTES = 2 * Feedback.WINDOW * Tunnel.PIECE_BYTES;

    /** Datagrams are let out in runs this long, so that they do not overflow the socket of the program that they are for. */
    private static final int RUN_BYTES = 32 * 1024;

    /** What a socket's buffer is charged for a datagram, besides its bytes. */
    private static final int DATAGRAM_CHARGE = 1024;

    private static final long RUN_GAP_NS = 1_000_000;

    /** A program that stays behind for this long is no longer waited for, until it has caught up. */
    private static final long PATIENCE_NS = 1_000_000_000;

    final Port port;
    final DatagramQueue inbox;
    private final DatagramQueue outbox = new DatagramQueue(OUTBOX_BYTES);
    private final Thread writer = new Thread(this::write, "lowcrest-port-out");
    private volatile boolean stopped;
    volatile int limitBytes;
    volatile long taken;
    volatile long takenBytes;
    volatile long queueFull;
    volatile long delivered;
    volatile long deliveredBytes;
    volatile long refused;
    volatile long outboxFull;

    Lane(Port port, int mostBytes) {
        this.port = port;
        inbox = new DatagramQueue(mostBytes);
        limitBytes = mostBytes;
    }

    void start(Runnable arrived, Consumer<RuntimeException> failed) {
        Thread reader = new Thread(() -> read(arrived, failed), "lowcrest-port-in");
        for (Thread thread : List.of(reader, writer)) {
            thread.setUncaughtExceptionHandler((dead, cause) -> failed.accept(Bug.unchecked(cause)));
            thread.setDaemon(true);
            thread.start();
        }
    }

    void deliver(byte[] datagram, int from, int length) {
        if (outbox.offer(datagram, from, length, OUTBOX_BYTES)) {
            LockSupport.unpark(writer);
        } else {
            outboxFull++;
        }
    }

    /** Returns once everything that has arrived has left by the port. */
    void flush() {
        stopped = true;
        LockSupport.unpark(writer);
        try {
            writer.join();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private void read(Runnable arrived, Consumer<RuntimeException> failed) {
        byte[] datagram = new byte[Port.MAX_BYTES];
        try {
            for (int length = port.read(datagram); length >= 0 && !stopped; length = port.read(datagram)) {
                if (inbox.offer(datagram, 0, length, limitBytes)) {
                    taken++;
                    takenBytes += length - port.headBytes();
                    arrived.run();
                } else {
                    queueFull++;
                }
            }
        } catch (IOException e) {
            failed.accept(new UncheckedIOException("cannot read from " + port, e));
        }
    }

    private void write() {
        byte[] datagram = new byte[Port.MAX_BYTES];
        for (int run = 0; ; ) {
            boolean last = stopped;
            int length = outbox.poll(datagram, 0);
            if (length < 0 && last) {
                return;
            } else if (length < 0) {
                LockSupport.park(this);
                continue;
            }
            if (port.write(datagram, length)) {
                delivered++;
                deliveredBytes += length - port.headBytes();
            } else {
                refused++;
            }
            run += DATAGRAM_CHARGE + length;
            if (run >= RUN_BYTES) {
                run = 0;
                awaitReader();
            }
        }
    }

    private void awaitReader() {
        long startNs = System.nanoTime();
        for (pause(); port.isBacklogged() && !stopped; pause()) {
            if (System.nanoTime() - startNs > PATIENCE_NS) {
                port.stopWaiting();
            }
        }
    }

    /** An arrival's unpark must not cut it short. */
    private static void pause() {
        long untilNs = System.nanoTime() + RUN_GAP_NS;
        for (long left = RUN_GAP_NS; left > 0; left = untilNs - System.nanoTime()) {
            LockSupport.parkNanos(left);
        }
    }
}
