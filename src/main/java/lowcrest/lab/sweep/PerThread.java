package lowcrest.lab.sweep;

import java.lang.ref.SoftReference;
import java.util.function.Supplier;

/** Each thread's own copy of something that is slow to make. A copy that is not in use is given up when memory runs short. */
public final class PerThread<T> {
    private final Supplier<T> maker;

    @SuppressWarnings("ThreadLocalUsage") // each curve has its own, which ends with the sweep
    private final ThreadLocal<SoftReference<T>> kept = new ThreadLocal<>();

    public PerThread(Supplier<T> maker) {
        this.maker = maker;
    }

    public T get() {
        SoftReference<T> reference = kept.get();
        T own = reference == null ? null : reference.get();
        if (own == null) {
            own = maker.get();
            kept.set(new SoftReference<>(own));
        }
        return own;
    }
}
