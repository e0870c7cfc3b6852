package lowcrest.amplifier.learn;

import java.util.Arrays;
import java.util.BitSet;
import java.util.function.DoubleUnaryOperator;
import lowcrest.amplifier.Predistorter;
import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Correlator;
import lowcrest.dsp.Decibels;
import lowcrest.dsp.Samples;
import lowcrest.dsp.meter.Bisection;
import org.ejml.data.ZMatrixRMaj;

/**
 * Works out what a model would let into the adjacent channels at one cap, and how much more an amplifier might that differs from it as far as
 * the weights' covariance allows. It drives the model with a fixed noise-like signal, clipped as hard as the latest frames were.
 */
final class LeakageForecast {
    /**
     * Powers in the worse neighbour, as shares of what the limit allows. What is left of it is kept free for the model's errors.
     *
     * @param rounding the converter's noise
     * @param distortion what the model's own distortion may take. Under {@link #LEAST_DISTORTION} no level is safe, and it may be negative
     * @param backoffDb from the model's saturation, at the usual distortion
     */
    record Shares(double rounding, double distortion, double backoffDb) {}

    private static final int BINS = ExcerptTransform.BINS;
    private static final int RUNS = 2;

    /** The signal is clipped within these levels. With lighter clipping so short a run would have too few peaks. */
    static final double HARDEST_CLIP_DB = 3.1;

    private static final double LIGHTEST_CLIP_DB = 7;

    /** The errors' leakage is taken at its mean and so many deviations. */
    private static final double DEVIATIONS = 1.4;

    /** Nobody hears the neighbours, so the amplifier's gain is not known there. This share of the limit is kept for that. */
    private static final double UNSEEN_GAIN = 0.12;

    /** No level gives much less distortion than this share, since the signal leaks by itself. */
    static final double LEAST_DISTORTION = 0.1;

    /** The forecast is made at the level that gives this share, and scaled from there. */
    private static final double USUAL_DISTORTION = 0.3;

    /** Decibels of level for each of distortion, near a ceiling. */
    static final double LEVEL_SLOPE = 0.17;

    /** A real frame has about this share of the signal's power, as its edges leak and its preamble is not clipped. */
    private static final double FRAME_POWER = 0.75;

    private static final double MOST_BACKOFF_DB = 15;

    /** The errors' leakage goes with the distortion to this power. */
    private static final double ERROR_SLOPE = 0.3;

    private final ModelTerms terms;
    private final Prior prior;
    private final LearningGoal goal;
    private final double allowed;
    private final Columns columns;
    private final ExcerptTransform transform;
    private final Correlator sums = new Correlator();
    private double clipDb = HARDEST_CLIP_DB;
    private Samples signal;
    private final Samples drive;
    private final Samples output;
    private final Samples bins = new Samples(BINS);

    /** For each side: each weight's column, and last the model's own output. */
    private final Samples[][] sides;

    /** The signal's back-off from the model's saturation, as the last forecast left it. */
    private double backoffDb = 4;

    LeakageForecast(ModelTerms terms, Prior prior, LearningGoal goal) {
        this.prior = prior;
        this.terms = terms;
        this.goal = goal;
        allowed = Decibels.toPower(-goal.aclrDb());
        columns = new Columns(terms, goal.oversample());
        transform = new ExcerptTransform(goal.oversample());
        signal = goal.signal((RUNS + 1) * BINS, clipDb);
        drive = new Samples(signal.capacity());
        output = new Samples(signal.capacity());
        sides = new Samples[2][terms.size() + 1];
        for (Samples[] side : sides) {
            Arrays.setAll(side, k -> new Samples(RUNS * BINS));
        }
    }

    /** Takes the level to which the frames' crests are being reduced; NaN for none. */
    void expectClipping(double levelDb) {
        double held = Double.isNaN(levelDb)
                ? LIGHTEST_CLIP_DB
                : Math.max(HARDEST_CLIP_DB, Math.min(LIGHTEST_CLIP_DB, levelDb));
        if (held != clipDb) {
            clipDb = held;
            signal = goal.signal((RUNS + 1) * BINS, clipDb);
        }
    }

    /** @param unseenDoubt the share that stands for what cannot be heard, if it has been measured; otherwise NaN */
    Shares of(LearntAmplifier model, ZMatrixRMaj weights, ZMatrixRMaj covariance, double unseenDoubt) {
        double channelEnergy = settleLevel(model);
        double rounding = goal.roundingShare(FRAME_POWER * sums.energy(drive, 0, drive.capacity()) / drive.capacity());
        BitSet used = new BitSet();
        for (Samples[] side : sides) {
            for (Samples column : side) {
                column.clear(0, RUNS * BINS);
            }
        }
        for (int run = 0; run < RUNS; run++) {
            int at = run * BINS;
            Columns.Reader keep = (k, column) -> {
                column.neighbour(-1, sides[0][k], at);
                column.neighbour(1, sides[1][k], at);
                used.set(k);
            };
            keep.take(terms.size(), columns.of(drive, start(run), weights, keep));
        }
        used.clear(terms.size());
        double distortion = 1;
        for (Samples[] side : sides) {
            distortion = Math.min(
                    distortion,
                    distortion(
                            side,
                            used.stream().toArray(),
                            weights,
                            covariance,
                            allowed * channelEnergy,
                            rounding,
                            unseenDoubt));
        }
        return new Shares(rounding, distortion, backoffDb);
    }

    /**
     * With errors e of covariance P, the leakage is |d + Φe|². For Q = ΦᴴΦ and g = Φᴴd it has the mean |d|² + tr(PQ), and the variance
     * 2gᴴPg + tr(PQPQ). This returns the most distortion |d|² with which all of it fits.
     */
    private double distortion(
            Samples[] side,
            int[] live,
            ZMatrixRMaj weights,
            ZMatrixRMaj covariance,
            double unit,
            double rounding,
            double unseenDoubt) {
        int count = RUNS * BINS;
        Samples own = side[terms.size()];
        ZMatrixRMaj gram = new ZMatrixRMaj(terms.size(), terms.size());
        ZMatrixRMaj along = new ZMatrixRMaj(terms.size(), 1);
        Samples curve = new Samples(count);
        Samples memory = new Samples(count);
        for (int i : live) {
            sums.correlate(own, 0, side[i], 0, count);
            along.set(i, 0, sums.re(), sums.im());
            if (i < terms.image()) {
                Columns.addWeighted(side[i], weights, i, i < ModelTerms.SPLINES ? curve : memory, count);
            }
            for (int n = 0; n < live.length && live[n] <= i; n++) {
                sums.correlate(side[live[n]], 0, side[i], 0, count);
                gram.set(i, live[n], sums.re() / unit, sums.im() / unit);
                gram.set(live[n], i, sums.re() / unit, -sums.im() / unit);
            }
        }
        ZMatrixRMaj product = Matrices.times(covariance, gram);
        double spread = Matrices.traceOfProduct(product, product);
        double crossing = 2 * Matrices.quadratic(covariance, along) / sums.energy(own, 0, count) / unit;
        boolean measured = !Double.isNaN(unseenDoubt);
        double errors = Matrices.traceOfProduct(covariance, gram);
        double mean = errors
                + (measured
                        ? 0
                        : Uncancelled.power(
                                sums.energy(curve, 0, count) / unit,
                                sums.energy(memory, 0, count) / unit,
                                errors,
                                prior.ripple()));
        DoubleUnaryOperator room = share -> {
            double scale = Math.pow(share / USUAL_DISTORTION, ERROR_SLOPE);
            return 1
                    - rounding
                    - (measured ? unseenDoubt : UNSEEN_GAIN)
                    - share
                    - scale * mean
                    - DEVIATIONS * Math.sqrt(scale * (scale * spread + crossing * share));
        };
        double least = room.applyAsDouble(LEAST_DISTORTION);
        return least < 0 ? LEAST_DISTORTION + least : Bisection.crossing(room, 0, LEAST_DISTORTION, 1, 0.002);
    }

    /** Leaves in {@link #drive} the signal at about the level that gives the usual distortion, and returns the output's energy in the channel. */
    private double settleLevel(LearntAmplifier model) {
        Predistorter predistorter = goal.predistorter().apply(model);
        double[] energies = new double[3];
        DoubleUnaryOperator excess = db -> excess(model, predistorter, db, energies);

        double low = backoffDb - 0.1;
        double high = backoffDb + 0.1;
        for (double step = 0.2; low > 0 && excess.applyAsDouble(low) < 0; step *= 2) {
            high = low;
            low -= step;
        }
        for (double step = 0.2; high < MOST_BACKOFF_DB && excess.applyAsDouble(high) > 0; step *= 2) {
            low = high;
            high += step;
        }
        backoffDb = Math.min(MOST_BACKOFF_DB, Bisection.crossing(excess, 0, low, high, 0.03));
        excess(model, predistorter, backoffDb, energies);
        return energies[1];
    }

    /** Drives the model, writes its output's energies in the lower neighbour, the channel and the upper one, and returns the distortion's share over the usual. */
    private double excess(LearntAmplifier model, Predistorter predistorter, double levelBackoffDb, double[] energies) {
        Arithmetic.scale(
                signal,
                0,
                (float) (Decibels.toAmplitude(-levelBackoffDb) * model.saturationAmplitude()),
                drive,
                0,
                drive.capacity());
        predistorter.predistort(drive, drive.capacity());
        drive.copyTo(0, output, 0, drive.capacity());
        model.amplify(output, drive.capacity());
        Arrays.fill(energies, 0);
        for (int run = 0; run < RUNS; run++) {
            transform.of(output, start(run));
            for (int side = -1; side <= 1; side++) {
                if (side == 0) {
                    transform.channel(bins, 0);
                } else {
                    transform.neighbour(side, bins, 0);
                }
                energies[side + 1] += sums.energy(bins, 0, BINS);
            }
        }
        return Math.max(energies[0], energies[2]) / energies[1] / allowed - USUAL_DISTORTION;
    }

    private int start(int run) {
        return (2 * run + 1) * transform.samples() / 2;
    }
}
