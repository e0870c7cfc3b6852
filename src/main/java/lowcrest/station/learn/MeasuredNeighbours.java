package lowcrest.station.learn;

import lowcrest.dsp.Decibels;
import lowcrest.dsp.meter.Leakage;
import lowcrest.dsp.meter.TimeSlots;
import lowcrest.frame.LinkTiming;
import lowcrest.waveform.Profile;

/**
 * Sums an observer's measurements, and works out the <i>excess</i>: how much more the worse adjacent channel holds than the frames' models
 * said, as a share of what the limit allows. The excess rises fast and falls slowly. Any thread may call it.
 */
final class MeasuredNeighbours {
    /** Noise of more than so many times the allowed leakage cannot be taken off well enough. */
    static final double MOST_NOISE = 3;

    /** This share of the limit is kept for the observer's own errors, and this share of its noise for the noise's. */
    private static final double ALLOWANCE = 0.06;

    private static final double NOISE_DOUBT = 0.05;

    /** The weight of each frame in the latest figures. */
    private static final double SMOOTHING = 0.3;

    private static final double FALLING_S = 1;

    /** A measurement is stale after this long. */
    private static final double FRESH_S = 0.5;

    /** A stale excess over this is worse than the learner would assume by itself, so it is kept, and fades with this time constant. */
    private static final double NOTABLE = 0.25;

    private static final double FADING_S = 10;
    private static final double SLOT_S = 0.05;

    private final double allowed;
    private final double stretch;
    private final TimeSlots course;
    private long measured;
    private long clipped;
    private long hidden;
    private double snrDb = Double.NaN;

    // Sums over the run, of the channel and of its neighbours.
    private double own;
    private double lower;
    private double upper;

    // The latest figures, as shares of the allowed leakage.
    private double latestLower;
    private double latestUpper;
    private double latestBelieved;
    private double excess;
    private double measuredAtS = Double.NEGATIVE_INFINITY;

    // Age counts from when the learner first saw a measurement, since a frame may wait long in a radio's queue.
    private long seen;
    private double seenAtS = Double.NEGATIVE_INFINITY;

    MeasuredNeighbours(Profile profile, double limitDb) {
        allowed = Decibels.toPower(-limitDb);
        stretch = LinkTiming.stretchedS(profile, 1);
        course = new TimeSlots(3, stretch * SLOT_S);
    }

    synchronized void countClipped() {
        clipped++;
    }

    /**
     * Takes one frame.
     *
     * @param timeS when it was sent
     * @param noise what the observer adds to each channel, on the scale of {@code heard}
     * @param believedDb the ACLR in the adjacent channels, by the model that it was sent with
     */
    synchronized void add(double timeS, Leakage heard, double noise, double believedDb) {
        double unit = allowed * (heard.own() - noise);
        snrDb = Decibels.ofPower(heard.own() / noise - 1);
        if (!(noise <= MOST_NOISE * unit && unit > 0)) {
            hidden++;
            return;
        }
        own += heard.own() - noise;
        lower += heard.lower() - noise;
        upper += heard.upper() - noise;
        course.add(timeS, 0, heard.own() - noise);
        course.add(timeS, 1, heard.lower() - noise);
        course.add(timeS, 2, heard.upper() - noise);

        double weight = measured++ == 0 ? 1 : SMOOTHING;
        latestLower += weight * ((heard.lower() - noise) / unit - latestLower);
        latestUpper += weight * ((heard.upper() - noise) / unit - latestUpper);
        latestBelieved += weight * (Decibels.toPower(-believedDb) / allowed - latestBelieved);
        double latest = Math.max(0, Math.max(latestLower, latestUpper) - latestBelieved)
                + ALLOWANCE
                + NOISE_DOUBT * noise / unit;
        double kept = Math.exp(-Math.min(FRESH_S, Math.abs(timeS - measuredAtS) / stretch) / FALLING_S);
        excess = Math.max(latest, latest + kept * (excess - latest));
        measuredAtS = timeS;
    }

    /** The excess with its allowances, for {@link AmplifierLearner#noteExcess}; NaN if no measurement holds now. */
    synchronized double excess(double timeS) {
        seenAtS = measured > seen ? timeS : seenAtS;
        seen = measured;
        double staleS = (timeS - seenAtS) / stretch - FRESH_S;
        double faded = excess * Math.exp(-Math.max(0, staleS) / FADING_S);
        return staleS <= 0 || faded > NOTABLE ? faded : Double.NaN;
    }

    synchronized double latestAclrDb() {
        return measured == 0 ? Double.NaN : -Decibels.ofPower(allowed * Math.max(latestLower, latestUpper));
    }

    synchronized Observed summary() {
        return new Observed(
                measured,
                clipped,
                hidden,
                Decibels.ofPower(own / Math.max(lower, upper)),
                latestAclrDb(),
                snrDb,
                course.slots().stream()
                        .map(slot -> new Observed.Point(
                                slot.timeS(),
                                Decibels.ofPower(slot.sums().get(0)
                                        / Math.max(
                                                slot.sums().get(1), slot.sums().get(2)))))
                        .toList());
    }
}
