package lowcrest.dsp;

import java.util.SplittableRandom;

/** Gives each random source its own stream, so that adding or skipping one changes no other. */
public final class Seeds {
    private Seeds() {}

    public static long derive(long seed, String source) {
        return derive(seed, source.hashCode());
    }

    /** For the numbered parts of one source. */
    public static long derive(long seed, long part) {
        return new SplittableRandom(new SplittableRandom(seed).nextLong() ^ part).nextLong();
    }

    public static SplittableRandom random(long seed, String source) {
        return new SplittableRandom(derive(seed, source));
    }
}
