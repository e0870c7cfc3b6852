package lowcrest.amplifier.drive;

import java.util.function.DoubleUnaryOperator;
import lowcrest.amplifier.Emission;
import lowcrest.amplifier.Predistorter;
import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Correlator;
import lowcrest.dsp.Decibels;
import lowcrest.dsp.Samples;
import lowcrest.dsp.meter.Bisection;
import lowcrest.fault.BadInput;
import lowcrest.io.Units;
import org.jspecify.annotations.Nullable;

/**
 * Sets each frame's level. The frame is predistorted and scored by a {@link DriveScorer}; if it misses the
 * target it is done again at another level. So the limit holds for every frame, whatever its waveform or data, and not only
 * on average.
 */
public final class DriveControl {
    /** The level that suited the last frame of one kind, as mean drive under saturation before predistortion. */
    public static final class Level {
        private double inputBackoffDb;
        /** Decibels of the target's quantity for each of input back-off. */
        private double slope = 1;

        private final ReducedModelAudit audit = new ReducedModelAudit();

        public double inputBackoffDb() {
            return inputBackoffDb;
        }

        public Level copy() {
            Level copy = new Level();
            copy.inputBackoffDb = inputBackoffDb;
            copy.slope = slope;
            return copy;
        }
    }

    private static final double LEAST_INPUT_BACKOFF_DB = -20;
    private static final double MOST_INPUT_BACKOFF_DB = 100;
    private static final double USUAL_INPUT_BACKOFF_DB = 5;
    private static final double BACKOFF_TOLERANCE_DB = 0.02;
    /** After a frame with room to spare, the level creeps up by this share of it, and by at most the step below. */
    private static final double CREEP_SHARE = 0.1;

    private static final double MAX_CREEP_DB = 0.1;

    /** It creeps so many times as fast under a model that is being learnt, whose margin moves. */
    private static final double LEARNING_HASTE = 5;

    private static final int MAX_TRIES = 8;
    private static final int HARDER_STEPS = 4;
    private static final double HARDER_STEP_DB = 0.3;

    /** Where rounding bounds the ACLR, the typical frame's best must pass the limit by this, so that most other frames can meet it. */
    private static final double ROUNDING_HEADROOM_DB = 0.1;

    /** Once more back-off has cost this much ACLR, the best level has been passed. */
    private static final double PAST_CLEANEST_DB = 2;

    /** Back-off that buys less ACLR than this for each decibel is wasted. */
    private static final double USELESS_SLOPE = 0.05;

    private final double saturationAmplitude;
    private final Predistorter predistorter;
    private final DriveTarget target;
    private final DriveScorer scorer;
    private final Correlator sums = new Correlator();

    /** Set while a frame gets only the quick score. */
    private @Nullable ReducedModelAudit quickly;

    /** @param scorer it must measure ACLR if the target is one */
    public DriveControl(double saturationAmplitude, Predistorter predistorter, DriveTarget target, DriveScorer scorer) {
        this.saturationAmplitude = saturationAmplitude;
        this.predistorter = predistorter;
        this.target = target;
        this.scorer = scorer;
    }

    /** Finds the level for a typical frame by bisection, or refuses a target that no level meets. */
    public Level calibrate(Samples signal, int count, Samples drive, Emission emission) {
        Level level = new Level();
        if (target.kind() == DriveTarget.Kind.INPUT_BACKOFF) {
            level.inputBackoffDb = target.db();
            shortfallDb(signal, count, target.db(), drive, emission);
            return level;
        }
        double low = LEAST_INPUT_BACKOFF_DB;
        // A learnt model has a carrier leak, which drowns a very weak drive as rounding does.
        double high = (scorer.rounds() || scorer.marginDb() > 0) && isLimit()
                ? cleanestBackoffDb(signal, count, drive, emission)
                : MOST_INPUT_BACKOFF_DB;
        if (shortfallDb(signal, count, high, drive, emission) > -headroomDb()) {
            throw unreachable(signal, count, high, drive, emission);
        }
        if (target.kind() == DriveTarget.Kind.BACKOFF && shortfallDb(signal, count, low, drive, emission) < 0) {
            throw new BadInput(Units.format(
                    "a back-off of %.2f dB is out of reach: a full-scale drive gives %.2f dB; ask for more",
                    target.db(), emission.backoffDb()));
        }
        DoubleUnaryOperator shortfallAt = db -> shortfallDb(signal, count, db, drive, emission);
        high = Bisection.crossing(shortfallAt, 0, low, high, BACKOFF_TOLERANCE_DB);
        double harder = shortfallDb(signal, count, high - 0.25, drive, emission);
        level.inputBackoffDb = high;
        level.slope = Math.max(0.05, (harder - shortfallDb(signal, count, high, drive, emission)) / 0.25);
        return level;
    }

    /**
     * Writes what the converter gets to {@code drive}, and a typical frame moves {@code level} for those after it. A frame whose own ACLR
     * is too poor for any back-off to help is marked, and left at the last level that did help.
     */
    public void drive(Samples signal, int count, Level level, Samples drive, Emission emission, boolean typical) {
        boolean sketched = typical && isLimit() && scorer.hasSketch();
        boolean audited = sketched && level.audit.isDue();
        quickly = sketched && !audited ? level.audit : null;
        settle(signal, count, level, drive, emission, typical);
        if (quickly != null) {
            scorer.estimatePower(drive, count, emission);
        } else if (audited) {
            level.audit.note(scorer.scoreQuickly(drive, count) - emission.heldAclrDb());
        }
        quickly = null;
    }

    private void settle(Samples signal, int count, Level level, Samples drive, Emission emission, boolean typical) {
        double backoffDb = level.inputBackoffDb;
        double shortfall = shortfallDb(signal, count, backoffDb, drive, emission);
        boolean limit = isLimit();
        for (int tries = 1;
                tries < MAX_TRIES && (limit ? shortfall > 0 : Math.abs(shortfall) > BACKOFF_TOLERANCE_DB);
                tries++) {
            double step =
                    bounded(limit ? (shortfall / level.slope + BACKOFF_TOLERANCE_DB) * tries : shortfall / level.slope);
            double next = shortfallDb(signal, count, backoffDb + step, drive, emission);
            if (limit && next > 0 && step > 1 && shortfall - next < USELESS_SLOPE * step) {
                break;
            }
            backoffDb += step;
            shortfall = next;
        }
        // Near the converter's own noise, more back-off makes matters worse, and less may help.
        for (int steps = 1; steps <= HARDER_STEPS && limit && shortfall > 0 && scorer.rounds(); steps++) {
            backoffDb = level.inputBackoffDb - steps * HARDER_STEP_DB;
            shortfall = shortfallDb(signal, count, backoffDb, drive, emission);
        }
        if (limit && shortfall > 0) {
            quickly = null;
            backoffDb = scorer.rounds() ? level.inputBackoffDb : backoffDb;
            shortfall = render(signal, count, backoffDb, drive, emission, Double.NEGATIVE_INFINITY);
        }
        emission.setOverLimit(limit && shortfall > scorer.marginDb());
        if (typical && shortfall <= BACKOFF_TOLERANCE_DB) {
            double haste = scorer.marginDb() > 0 ? LEARNING_HASTE : 1;
            double change = backoffDb + shortfall / level.slope - level.inputBackoffDb;
            level.inputBackoffDb +=
                    limit && change < 0 ? haste * Math.max(-MAX_CREEP_DB, CREEP_SHARE * change) : change;
        }
    }

    /** Like {@link #calibrate}, but quicker: by the secant rule, from the level of a signal not far different. */
    public Level calibrateNear(Level near, Samples signal, int count, Samples drive, Emission emission) {
        Level level = near.copy();
        double shortfall = shortfallDb(signal, count, level.inputBackoffDb, drive, emission);
        for (int tries = 0; Math.abs(shortfall) > BACKOFF_TOLERANCE_DB * level.slope; tries++) {
            double step = bounded(shortfall / level.slope);
            level.inputBackoffDb += step;
            double next = shortfallDb(signal, count, level.inputBackoffDb, drive, emission);
            level.slope = (shortfall - next) / step;
            shortfall = next;
            if (tries == MAX_TRIES || level.slope < USELESS_SLOPE) {
                return calibrate(signal, count, drive, emission);
            }
        }
        if (shortfall > 0) {
            render(signal, count, level.inputBackoffDb, drive, emission, Double.NEGATIVE_INFINITY);
        }
        return level;
    }

    /** Renders a frame at a usual level and learns nothing from it, for a warm-up. */
    public void rehearse(Samples signal, int count, Samples drive, Emission emission) {
        render(signal, count, USUAL_INPUT_BACKOFF_DB, drive, emission, Double.NEGATIVE_INFINITY);
        if (scorer.hasSketch()) {
            scorer.scoreQuickly(drive, count);
            scorer.estimatePower(drive, count, emission);
        }
    }

    /** The amplifier's output for the last frame, at the instants of its samples. */
    public Samples emitted() {
        return scorer.emitted();
    }

    /** Holds one step of a search to 2 dB either way. */
    private static double bounded(double stepDb) {
        return Math.max(-2, Math.min(2, stepDb));
    }

    private boolean isLimit() {
        return target.kind() == DriveTarget.Kind.ACLR;
    }

    private double headroomDb() {
        return isLimit() && scorer.rounds() ? ROUNDING_HEADROOM_DB : 0;
    }

    /** The refusal of a limit that the frame misses even at its cleanest level. */
    private UnreachableLimit unreachable(
            Samples signal, int count, double cleanestDb, Samples drive, Emission emission) {
        render(signal, count, cleanestDb, drive, emission, Double.NEGATIVE_INFINITY);
        double bestDb = emission.heldAclrDb() - headroomDb();
        if (!scorer.rounds()) {
            return new UnreachableLimit(
                    target.db(), "the signal's own is", bestDb, "ask for less, or lengthen `crossfade`");
        }
        String cure = "ask for less" + (emission.heldAclrDb() < emission.aclrDb() ? ", or lower `tolerance`" : "");
        return new UnreachableLimit(target.db(), "with the converter's rounding the best is", bestDb, cure);
    }

    /** Backing off trades the amplifier's distortion for the converter's noise, so somewhere ACLR is at its best. */
    private double cleanestBackoffDb(Samples signal, int count, Samples drive, Emission emission) {
        double bestDb = 0;
        double least = Double.POSITIVE_INFINITY;
        for (double db = 0; db <= 30 && least > -1; db += 0.5) {
            double shortfall = render(signal, count, db, drive, emission, Double.NEGATIVE_INFINITY);
            if (shortfall < least) {
                least = shortfall;
                bestDb = db;
            } else if (shortfall > least + PAST_CLEANEST_DB) {
                break;
            }
        }
        return bestDb;
    }

    /** Renders the frame at one level; positive means that it needs more back-off, and that a limit's emission may be incomplete. */
    private double shortfallDb(Samples signal, int count, double inputBackoffDb, Samples drive, Emission emission) {
        double hopelessDb = isLimit() ? target.db() + scorer.marginDb() : Double.NEGATIVE_INFINITY;
        return render(signal, count, inputBackoffDb, drive, emission, hopelessDb);
    }

    /** Makes and scores the drive for one level, and returns how far it falls short of the target. Scoring stops at an ACLR under {@code hopelessDb}. */
    private double render(
            Samples signal, int count, double inputBackoffDb, Samples drive, Emission emission, double hopelessDb) {
        double rms = Math.sqrt(sums.energy(signal, 0, count) / count);
        float gain = (float) (saturationAmplitude * Decibels.toAmplitude(-inputBackoffDb) / rms);
        Arithmetic.scale(signal, 0, gain, drive, 0, count);
        predistorter.predistort(drive, count);
        double aclrDb = quickly == null
                ? scorer.score(drive, count, hopelessDb, emission)
                : scorer.scoreQuickly(drive, count) - quickly.allowanceDb();
        return target.db()
                - switch (target.kind()) {
                    case ACLR -> aclrDb - scorer.marginDb();
                    case BACKOFF -> emission.backoffDb();
                    case INPUT_BACKOFF -> inputBackoffDb;
                };
    }
}
