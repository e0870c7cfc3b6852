package lowcrest.radio.hardware;

import org.jspecify.annotations.Nullable;

/** While it is open, the first Ctrl-C asks a transmitter to end in its own time. The second ends the process as usual. */
public final class FirstInterrupt implements AutoCloseable {
    private @Nullable Object replaced;

    /** The action runs on a thread of its own. */
    public FirstInterrupt(Runnable action) {
        synchronized (this) {
            replaced = PosixSignal.INT.handleWith(() -> {
                close();
                action.run();
            });
        }
    }

    @Override
    public synchronized void close() {
        if (replaced != null) {
            PosixSignal.INT.restore(replaced);
            replaced = null;
        }
    }
}
