package lowcrest.radio;

/** Times how long a radio has gone without answering. Time that this process spent stopped, as by Ctrl-Z, is not the radio's fault. */
public final class Patience {
    /** A waiting thread looks more often than this, unless it was not running. */
    private static final long LONGEST_STEP_NS = 500_000_000;

    private final long limitNs;
    private long lookedNs;
    private long waitedNs;

    public Patience(long limitNs) {
        this.limitNs = limitNs;
    }

    /** Starts again: the radio has answered, or has just been asked. */
    public void renew() {
        lookedNs = System.nanoTime();
        waitedNs = 0;
    }

    public boolean hasRunOut() {
        long nowNs = System.nanoTime();
        waitedNs += Math.min(nowNs - lookedNs, LONGEST_STEP_NS);
        lookedNs = nowNs;
        return waitedNs > limitNs;
    }
}
