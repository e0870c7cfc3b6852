package lowcrest.frame;

import lowcrest.waveform.Profile;

/**
 * A link's times, worked out from its profile. Protocols state theirs in seconds for a channel of 50 kHz or more. In a narrower one
 * every frame lasts longer, so they all stretch in proportion.
 */
public final class LinkTiming {
    private static final double NARROW_HZ = 50e3;

    /** Long enough for the preamble and header to cost a tenth, short enough for 5 Hz fading to be followed. */
    private static final int USUAL_SYMBOLS = 10240;

    private static final int LEAST_BLOCKS = 32;

    /** A frame is made long only if it then lasts no more than this. */
    private static final double LONG_FRAME_S = 0.1;

    private LinkTiming() {}

    /** Returns a protocol's time as it is on this profile, in seconds. */
    public static double stretchedS(Profile profile, double seconds) {
        return seconds * Math.max(1, NARROW_HZ / profile.bandwidthHz());
    }

    /** Returns a protocol's time as it is on this profile, in samples. */
    public static long samples(Profile profile, double seconds) {
        return profile.samples(stretchedS(profile, seconds));
    }

    /** The payload blocks of a usual frame. */
    public static int usualBlocks(Profile profile) {
        return Math.max(LEAST_BLOCKS, USUAL_SYMBOLS / profile.subcarriers());
    }

    /** Those of a frame that is so many times as long, unless it would last too long or pass the format's limit. */
    public static int longBlocks(Profile profile, int times) {
        int blocks = times * usualBlocks(profile);
        boolean allowed = usualBlocks(profile) > LEAST_BLOCKS
                && (long) blocks * profile.blockSamples() <= profile.samples(LONG_FRAME_S);
        return allowed ? blocks : times > 2 ? longBlocks(profile, times - 1) : usualBlocks(profile);
    }
}
