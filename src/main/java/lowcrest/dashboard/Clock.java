package lowcrest.dashboard;

/** The page's time, in seconds since it was first served. */
record Clock(long originNs) {
    static Clock start() {
        return new Clock(System.nanoTime());
    }

    double secondsAt(long nanoTime) {
        return (double) (nanoTime - originNs) / 1e9;
    }

    double nowS() {
        return secondsAt(System.nanoTime());
    }
}
