package lowcrest.radio.hardware;

import com.sun.jna.Platform;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * Keeps a terminal from stopping the process with a transmitter on, since a radio stays keyed when its samples stop. While any
 * transmitter is open, Ctrl-Z first turns them all off, and using the terminal from the background does not stop the process.
 */
final class JobControl {
    private static final List<Transmission> OPEN = new CopyOnWriteArrayList<>();
    /** The handlers to put back when the last transmitter closes. */
    private static final Map<PosixSignal, Object> REPLACED = new EnumMap<>(PosixSignal.class);

    private static final AtomicBoolean SUSPENDING = new AtomicBoolean();
    private static final Semaphore CONTINUED = new Semaphore(0);

    private JobControl() {}

    static synchronized void add(Transmission transmission) {
        if (OPEN.isEmpty() && !Platform.isWindows()) {
            if (keepIfDefault(PosixSignal.TSTP, PosixSignal.TSTP.handleWith(JobControl::suspend))) {
                REPLACED.put(PosixSignal.CONT, PosixSignal.CONT.handleWith(CONTINUED::release));
            }
            // These two would come again and again while being handled. Ignored, a write goes through and a read fails.
            keepIfDefault(PosixSignal.TTOU, PosixSignal.TTOU.ignore());
            keepIfDefault(PosixSignal.TTIN, PosixSignal.TTIN.ignore());
        }
        OPEN.add(transmission);
    }

    static synchronized void remove(Transmission transmission) {
        if (OPEN.remove(transmission) && OPEN.isEmpty()) {
            REPLACED.forEach(PosixSignal::restore);
            REPLACED.clear();
            CONTINUED.release(); // SIGCONT is no longer heard, so nobody may wait for it
        }
    }

    /** Keeps a new handler only if it replaced the default. What the process ignored, or a host program handled, is put back. */
    private static boolean keepIfDefault(PosixSignal signal, Object replaced) {
        if (PosixSignal.isDefault(replaced)) {
            REPLACED.put(signal, replaced);
            return true;
        }
        signal.restore(replaced);
        return false;
    }

    /** The system does not stop a process that has no shell over it. Its transmitters wait for SIGCONT all the same. */
    private static void suspend() {
        if (SUSPENDING.getAndSet(true)) {
            return;
        }
        CONTINUED.drainPermits();
        List<Transmission> held = List.copyOf(OPEN);
        held.forEach(Transmission::hold);
        try {
            if (!held.isEmpty() && !CONTINUED.tryAcquire()) {
                stopProcess();
                CONTINUED.acquireUninterruptibly();
            }
        } finally {
            SUSPENDING.set(false);
            held.forEach(Transmission::release);
        }
    }

    /** Stops the process as Ctrl-Z would. That swaps the handler for a moment, which must not overlap {@link #add} or {@link #remove}. */
    private static synchronized void stopProcess() {
        PosixSignal.TSTP.actByDefault();
    }
}
