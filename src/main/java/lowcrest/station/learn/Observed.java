package lowcrest.station.learn;

import java.util.List;

/**
 * What an observer has made of the sender's own frames, of those that asked for excerpts.
 *
 * @param measured those whose neighbours it measured
 * @param clipped those in which it clipped
 * @param hidden those whose neighbours lay too far under its noise
 * @param aclrDb over the measured frames, in the worse adjacent channel, less the observer's noise; NaN if there were none
 * @param latestAclrDb the same over the latest few
 * @param snrDb the last frame over the observer's noise in a channel
 * @param course the ACLR over the run
 */
public record Observed(
        long measured,
        long clipped,
        long hidden,
        double aclrDb,
        double latestAclrDb,
        double snrDb,
        List<Point> course) {
    /** The ACLR of a short time. */
    public record Point(double timeS, double aclrDb) {}

    public long heard() {
        return measured + clipped + hidden;
    }
}
