package lowcrest.amplifier;

import java.util.List;
import java.util.stream.Stream;
import lowcrest.dsp.Decibels;
import lowcrest.dsp.meter.Leakage;
import lowcrest.dsp.meter.TimeSlots;

/** What a {@link SimulatedAmplifier} emitted over a run. Each frame counts in the 10 ms slot that holds its middle. */
public final class TrueEmission {
    /** The figures of a short part of the run. */
    public record Point(double timeS, double aclrDb, double backoffDb) {}

    private static final int SAMPLES = 0;
    private static final int OVER_SATURATION = 1;
    private static final int LEAKED = 2;
    private static final double COURSE_SLOT_S = 0.02;

    private static final double SLOT_S = 0.01;
    private static final int ACLR_SLOTS = 10;
    private static final int BACKOFF_SLOTS = 100;

    private final Leakage whole = new Leakage();
    private final Leakage window = new Leakage();

    /** Rings of the latest slots. */
    private final Leakage[] leakages =
            Stream.generate(Leakage::new).limit(ACLR_SLOTS).toArray(Leakage[]::new);

    private final double[] energiesOverSaturation = new double[BACKOFF_SLOTS];
    private final long[] samples = new long[BACKOFF_SLOTS];

    private final TimeSlots course = new TimeSlots(3, COURSE_SLOT_S);
    private volatile double latestAclrDb = Double.NaN;
    private volatile double latestBackoffDb = Double.NaN;

    private long slot;
    private double worstWindowDb = Double.NaN;
    private double worstFrameDb = Double.NaN;

    TrueEmission() {}

    void add(double timeS, Leakage frame, double energyOverSaturation, int count) {
        while ((double) (slot + 1) * SLOT_S <= timeS) {
            if (slot >= ACLR_SLOTS - 1) {
                worstWindowDb = lesser(worstWindowDb, windowDb());
            }
            if (slot % ACLR_SLOTS == 0) {
                latestAclrDb = windowDb();
                latestBackoffDb = backoffDb();
            }
            slot++;
            leakages[(int) (slot % ACLR_SLOTS)].clear();
            energiesOverSaturation[(int) (slot % BACKOFF_SLOTS)] = 0;
            samples[(int) (slot % BACKOFF_SLOTS)] = 0;
        }
        whole.add(frame);
        course.add(timeS, SAMPLES, count);
        course.add(timeS, OVER_SATURATION, energyOverSaturation);
        course.add(timeS, LEAKED, energyOverSaturation * Decibels.toPower(-frame.aclrDb()));
        worstFrameDb = lesser(worstFrameDb, frame.aclrDb());
        leakages[(int) (slot % ACLR_SLOTS)].add(frame);
        energiesOverSaturation[(int) (slot % BACKOFF_SLOTS)] += energyOverSaturation;
        samples[(int) (slot % BACKOFF_SLOTS)] += count;
    }

    /** The ACLR of the whole run. */
    public double aclrDb() {
        return whole.aclrDb();
    }

    /** The ACLR of the worst 100 ms, or of the whole run if that was shorter. */
    public double worstAclrDb() {
        return lesser(worstWindowDb, windowDb());
    }

    /** The ACLR of the worst single frame. */
    public double worstFrameAclrDb() {
        return worstFrameDb;
    }

    /** The back-off over the last second, from the saturation as it was at each frame. */
    public double backoffDb() {
        double count = 0;
        double energy = 0;
        for (int n = 0; n < BACKOFF_SLOTS; n++) {
            count += (double) samples[n];
            energy += energiesOverSaturation[n];
        }
        return Decibels.ofPower(count / energy);
    }

    /** The ACLR of a recent 100 ms. Any thread may ask while it runs. */
    public double latestAclrDb() {
        return latestAclrDb;
    }

    /** The back-off over a recent second. Any thread may ask while it runs. */
    public double latestBackoffDb() {
        return latestBackoffDb;
    }

    /** The whole run, in a bounded number of points. */
    public List<Point> course() {
        return course.slots().stream()
                .map(part -> new Point(
                        part.timeS(), part.ratioDb(OVER_SATURATION, LEAKED), part.ratioDb(SAMPLES, OVER_SATURATION)))
                .toList();
    }

    private double windowDb() {
        window.clear();
        for (Leakage one : leakages) {
            window.add(one);
        }
        return window.aclrDb();
    }

    /** Silence has no ACLR, and does not count. */
    private static double lesser(double aDb, double bDb) {
        return Double.isNaN(aDb) || bDb < aDb ? bDb : aDb;
    }
}
