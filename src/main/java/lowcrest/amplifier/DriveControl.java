package lowcrest.amplifier;

import java.util.Locale;
import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Correlator;
import lowcrest.dsp.Decibels;
import lowcrest.dsp.LeakageMeter;
import lowcrest.dsp.Samples;
import org.jspecify.annotations.Nullable;

/**
 * Sets each frame's level. The frame is predistorted, put through the amplifier's model and measured; if it misses the
 * target it is done again at another level. So the limit holds for every frame, whatever its waveform or data, and not only
 * on average.
 */
public final class DriveControl {
    /** The level that suited the last frame of one kind, as mean drive under saturation before predistortion. */
    public static final class Level {
        private double inputBackoffDb;
        /** Decibels of the target's quantity for each of input back-off. */
        private double slope = 1;

        private final SketchAudit audit = new SketchAudit();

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
    private static final int MAX_TRIES = 8;
    /** Back-off that buys less ACLR than this for each decibel is wasted. */
    private static final double USELESS_SLOPE = 0.05;

    private final Amplifier amplifier;
    private final Predistorter predistorter;
    private final DriveTarget target;
    private final float converterStep;
    private final @Nullable LeakageMeter meter;
    private final Correlator sums = new Correlator();
    private final Samples emitted;
    private final @Nullable Amplifier sketch;
    private final Emission sketched = new Emission();

    /** What frames are being put through, and by how much its ACLR is doubted. */
    private Amplifier model;

    private double allowanceDb;

    /**
     * A control for one transmitter.
     *
     * @param converterBits the resolution whose noise counts toward ACLR and EVM; 0 for none
     * @param meter needed for an ACLR target; with any other it only measures
     */
    public DriveControl(
            Amplifier amplifier,
            Predistorter predistorter,
            DriveTarget target,
            int converterBits,
            @Nullable LeakageMeter meter,
            int maxSamples) {
        this.amplifier = amplifier;
        this.predistorter = predistorter;
        this.target = target;
        this.meter = meter;
        model = amplifier;
        sketch = target.kind() == DriveTarget.Kind.ACLR ? amplifier.sketch().orElse(null) : null;
        converterStep = converterBits == 0 ? 0 : 1f / (1 << (converterBits - 1));
        emitted = new Samples(maxSamples);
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
        double high = converterStep > 0 && target.kind() == DriveTarget.Kind.ACLR
                ? cleanestBackoffDb(signal, count, drive, emission)
                : MOST_INPUT_BACKOFF_DB;
        if (shortfallDb(signal, count, high, drive, emission) > 0) {
            String cause = converterStep > 0
                    ? "with the radio's converter the best is %.1f dB; ask for less"
                    : "the signal's own is %.1f dB; ask for less, or lengthen --crossfade";
            throw new IllegalArgumentException(String.format(
                    Locale.ROOT, "no back-off meets an ACLR of %.1f dB: " + cause, target.db(), emission.aclrDb()));
        }
        if (target.kind() == DriveTarget.Kind.BACKOFF && shortfallDb(signal, count, low, drive, emission) < 0) {
            throw new IllegalArgumentException(String.format(
                    Locale.ROOT,
                    "a back-off of %.2f dB is out of reach: a full-scale drive gives %.2f dB; ask for more",
                    target.db(),
                    emission.backoffDb()));
        }
        while (high - low > BACKOFF_TOLERANCE_DB) {
            double middle = (low + high) / 2;
            if (shortfallDb(signal, count, middle, drive, emission) > 0) {
                low = middle;
            } else {
                high = middle;
            }
        }
        double harder = shortfallDb(signal, count, high - 0.25, drive, emission);
        level.inputBackoffDb = high;
        level.slope = Math.max(0.05, (harder - shortfallDb(signal, count, high, drive, emission)) / 0.25);
        return level;
    }

    /**
     * Writes what the converter gets to {@code drive}, and a typical frame moves {@code level} for those after it. A frame whose own ACLR
     * is too poor for any back-off to help is marked, and sent at the last level that did help.
     */
    public void drive(Samples signal, int count, Level level, Samples drive, Emission emission, boolean typical) {
        if (sketch == null || !typical) {
            settle(signal, count, level, drive, emission, typical);
        } else if (level.audit.isDue()) {
            settle(signal, count, level, drive, emission, typical);
            emit(sketch, drive, count, sketched);
            level.audit.note(sketched.aclrDb() - emission.aclrDb());
        } else {
            model = sketch;
            allowanceDb = level.audit.allowanceDb();
            settle(signal, count, level, drive, emission, typical);
            model = amplifier;
            allowanceDb = 0;
        }
    }

    private void settle(Samples signal, int count, Level level, Samples drive, Emission emission, boolean typical) {
        double backoffDb = level.inputBackoffDb;
        double shortfall = shortfallDb(signal, count, backoffDb, drive, emission);
        boolean limit = target.kind() == DriveTarget.Kind.ACLR;
        for (int tries = 1;
                tries < MAX_TRIES && (limit ? shortfall > 0 : Math.abs(shortfall) > BACKOFF_TOLERANCE_DB);
                tries++) {
            double step = Math.max(
                    -2,
                    Math.min(
                            2,
                            limit
                                    ? (shortfall / level.slope + BACKOFF_TOLERANCE_DB) * tries
                                    : shortfall / level.slope));
            double next = shortfallDb(signal, count, backoffDb + step, drive, emission);
            if (limit && next > 0 && step > 1 && shortfall - next < USELESS_SLOPE * step) {
                shortfall = shortfallDb(signal, count, backoffDb, drive, emission);
                break;
            }
            backoffDb += step;
            shortfall = next;
        }
        emission.setOverLimit(limit && shortfall > 0);
        if (typical && shortfall <= BACKOFF_TOLERANCE_DB) {
            double change = backoffDb + shortfall / level.slope - level.inputBackoffDb;
            level.inputBackoffDb += limit && change < 0 ? Math.max(-MAX_CREEP_DB, CREEP_SHARE * change) : change;
        }
    }

    /** Like {@link #calibrate}, but quicker: by the secant rule, from the level of a signal not far different. */
    public Level calibrateNear(Level near, Samples signal, int count, Samples drive, Emission emission) {
        Level level = near.copy();
        double shortfall = shortfallDb(signal, count, level.inputBackoffDb, drive, emission);
        for (int tries = 0; Math.abs(shortfall) > BACKOFF_TOLERANCE_DB * level.slope; tries++) {
            double step = Math.max(-2, Math.min(2, shortfall / level.slope));
            level.inputBackoffDb += step;
            double next = shortfallDb(signal, count, level.inputBackoffDb, drive, emission);
            level.slope = (shortfall - next) / step;
            shortfall = next;
            if (tries == MAX_TRIES || level.slope < USELESS_SLOPE) {
                return calibrate(signal, count, drive, emission);
            }
        }
        return level;
    }

    /** Renders a frame at a usual level and learns nothing from it, for a warm-up. */
    public void rehearse(Samples signal, int count, Samples drive, Emission emission) {
        shortfallDb(signal, count, USUAL_INPUT_BACKOFF_DB, drive, emission);
        if (sketch != null) {
            emit(sketch, drive, count, emission);
        }
    }

    /** The amplifier's output for the last frame. */
    public Samples emitted() {
        return emitted;
    }

    /** Backing off trades the amplifier's distortion for the converter's noise, so somewhere ACLR is at its best. */
    private double cleanestBackoffDb(Samples signal, int count, Samples drive, Emission emission) {
        double bestDb = 0;
        double least = Double.POSITIVE_INFINITY;
        for (double db = 0; db <= 30 && least > -1; db += 0.5) {
            double shortfall = shortfallDb(signal, count, db, drive, emission);
            if (shortfall < least) {
                least = shortfall;
                bestDb = db;
            }
        }
        return bestDb;
    }

    /** Renders the frame at one level; positive means that it needs more back-off. */
    private double shortfallDb(Samples signal, int count, double inputBackoffDb, Samples drive, Emission emission) {
        double saturation = amplifier.saturationAmplitude();
        double rms = Math.sqrt(sums.energy(signal, 0, count) / count);
        Arithmetic.scale(
                signal, 0, (float) (saturation * Decibels.toAmplitude(-inputBackoffDb) / rms), drive, 0, count);
        predistorter.predistort(drive, count);
        emit(model, drive, count, emission);
        emission.leakage.worsen(allowanceDb);
        return target.db()
                - switch (target.kind()) {
                    case ACLR -> emission.aclrDb();
                    case BACKOFF -> emission.backoffDb();
                    case INPUT_BACKOFF -> inputBackoffDb;
                };
    }

    private void emit(Amplifier through, Samples drive, int count, Emission emission) {
        double saturation = amplifier.saturationAmplitude();
        drive.copyTo(0, emitted, 0, count);
        if (converterStep > 0) {
            Arithmetic.quantise(emitted, count, converterStep);
        }
        through.amplify(emitted, count);
        emission.setPower(sums.energy(emitted, 0, count) / (saturation * saturation), count);
        if (meter != null) {
            meter.measure(emitted, count, emission.leakage);
        }
    }
}
