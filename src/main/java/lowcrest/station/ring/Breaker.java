package lowcrest.station.ring;

import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** Stops every thread of a run at its first failure, and keeps that failure for the caller. */
public final class Breaker {
    private final AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();

    public void trip(Throwable cause) {
        failure.compareAndSet(null, cause);
    }

    public boolean isTripped() {
        return failure.get() != null;
    }

    /** Throws the failure, if there was one. An interrupt of the calling thread becomes one, so that the run winds down in order. */
    public void check() {
        if (Thread.interrupted()) {
            trip(new CancellationException("the run was interrupted"));
        }
        Throwable cause = failure.get();
        if (cause instanceof Error error) {
            throw error;
        } else if (cause != null) {
            throw cause instanceof RuntimeException unchecked ? unchecked : new IllegalStateException(cause);
        }
    }

    /** Returns a thread, not yet started, whose failure trips this breaker. */
    public Thread newThread(String name, Runnable work) {
        Thread thread = new Thread(work, name);
        thread.setUncaughtExceptionHandler((failed, cause) -> trip(cause));
        return thread;
    }
}
