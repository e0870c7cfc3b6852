package lowcrest.fault;

/** Carries something unexpected from the thread or native callback that caught it to the thread that can end the run. */
public final class Bug extends RuntimeException {
    private static final long serialVersionUID = 1;

    public Bug(String where, Throwable cause) {
        super(where + " failed: " + cause, cause);
    }

    /** For passing on a thread's failure where only a {@link RuntimeException} fits; one that is such stays as it is. */
    public static RuntimeException unchecked(Throwable failure) {
        return failure instanceof RuntimeException same
                ? same
                : new Bug(Thread.currentThread().getName(), failure);
    }
}
