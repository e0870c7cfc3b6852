package lowcrest.lab.pa;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import lowcrest.amplifier.EmissionBasis;
import lowcrest.amplifier.FittedAmplifier;
import lowcrest.amplifier.Predistorter;
import lowcrest.coding.Modulation;
import lowcrest.dsp.Decibels;
import lowcrest.dsp.Samples;
import lowcrest.dsp.meter.Ccdf;
import lowcrest.dsp.meter.Signals;
import lowcrest.lab.curves.Stimulus;
import lowcrest.modem.Scheme;

/**
 * Finds how hard one waveform can drive an amplifier. The level falls from the highest allowed until the limits are met and the
 * total degradation has passed its least.
 *
 * @param model gives the saturation and the predistorter; on a model's own rig, the answers too
 * @param basis that of the rig at its best
 * @param narrowing the drive's samples for each of the stimulus's
 */
public record Comparison(Rig rig, FittedAmplifier model, EmissionBasis basis, double narrowing, Limits limits) {
    /**
     * What the output must meet.
     *
     * @param targetBer the uncoded rate for total degradation
     * @param driveDbfs the highest mean drive
     */
    public record Limits(double aclrDb, double evmDb, double targetBer, double driveDbfs) {}

    /**
     * One level. The efficiencies are those of ideal amplifiers that saturate at A: ½·E|y|²/A², and π/4·E|y|²/(A·E|y|).
     *
     * @param degradationDb the back-off plus the SNR that distortion costs
     */
    public record Point(
            double driveDbfs,
            double outputDbfs,
            double backoffDb,
            double aclrDb,
            double aclr2Db,
            double evmDb,
            double degradationDb,
            double classA,
            double classB,
            EmissionBasis basis) {}

    /**
     * One way to send.
     *
     * @param paprDb that one sample in 10⁴ passes, before predistortion
     * @param chosen the least back-off that meets the limits; if none does, the level that comes nearest
     * @param reading the chosen level's, with the start of its samples
     * @param curve by rising back-off
     */
    public record Row(
            Scheme scheme,
            boolean crestReduced,
            boolean predistorted,
            double paprDb,
            boolean meets,
            Point chosen,
            Reading reading,
            List<Point> curve) {
        public Point leastDegraded() {
            return Collections.min(curve, Comparator.comparingDouble(Point::degradationDb));
        }

        public boolean isAtHighestDrive() {
            return meets && chosen.equals(curve.get(0));
        }

        public String label() {
            return scheme.label() + (crestReduced ? " + CFR" : "") + (predistorted ? " + DPD" : "");
        }
    }

    private record Shot(double inputBackoffDb, Point point, Reading reading, double marginDb) {}

    private static final double MOST_INPUT_BACKOFF_DB = 40;
    /** Past its best by this much, more back-off only brings out the noise. */
    private static final double PAST_BEST_DB = 1;

    private static final double CLOSE_MARGIN_DB = 0.15;

    /** So many samples are kept of each level that is tried, for the figures. */
    private static final int KEPT_SAMPLES = 1 << 15;

    /** The memory for each sample of the drive, most of which is the meter's transforms. */
    private static final int BYTES_PER_SAMPLE = 600;

    /** About the memory that {@link #rows} takes. */
    public long bytes(Stimulus stimulus) {
        return Math.round(BYTES_PER_SAMPLE * narrowing * stimulus.loop().capacity());
    }

    /** Returns four rows: plain, with crest reduction, with predistortion, and with both. */
    public List<Row> rows(Stimulus stimulus, double clipDb, Consumer<String> progress) {
        int length = (int) Math.round(narrowing * stimulus.loop().capacity());
        Meter meter = new Meter(stimulus, length);
        List<Row> rows = new ArrayList<>();
        for (int variant = 0; variant < 4; variant++) {
            progress.accept(stimulus.scheme().label());
            boolean crestReduced = variant % 2 == 1;
            Samples loop = crestReduced
                    ? Stimulus.crestReduced(stimulus.loop(), stimulus.profile().oversample(), clipDb)
                    : stimulus.loop();
            rows.add(new Search(stimulus, meter, Signals.resampled(loop, length), crestReduced, variant >= 2, this)
                    .run());
        }
        return rows;
    }

    private record Search(
            Stimulus stimulus, Meter meter, Samples signal, boolean crestReduced, boolean predistorted, Comparison on) {
        Row run() {
            List<Shot> shots = new ArrayList<>();
            double stepDb = on.basis == EmissionBasis.MEASURED ? 1.5 : 0.5;
            for (double db = firstBackoffDb(); db < MOST_INPUT_BACKOFF_DB && !hasEnough(shots); db += stepDb) {
                shots.add(shoot(db));
            }
            int first = IntStream.range(0, shots.size())
                    .filter(n -> shots.get(n).marginDb >= 0)
                    .findFirst()
                    .orElse(-1);
            Shot chosen = first < 0
                    ? Collections.max(shots, Comparator.comparingDouble(Shot::marginDb))
                    : first == 0 ? shots.get(0) : close(shots.get(first - 1), shots.get(first), shots);
            double paprDb = Ccdf.of(signal, 0, signal.capacity()).levelDb(1e-4);
            List<Point> curve = shots.stream()
                    .map(Shot::point)
                    .sorted(Comparator.comparingDouble(Point::backoffDb))
                    .toList();
            return new Row(
                    stimulus.scheme(),
                    crestReduced,
                    predistorted,
                    paprDb,
                    first >= 0,
                    chosen.point,
                    chosen.reading,
                    curve);
        }

        /** The hardest drive that is allowed, but no more than would saturate a linear amplifier on average. */
        private double firstBackoffDb() {
            double db = 0;
            while (Signals.powerDbfs(drive(db)) > on.limits.driveDbfs) {
                db += Math.max(0.01, (Signals.powerDbfs(drive(db)) - on.limits.driveDbfs) / 2);
            }
            return db;
        }

        /** Degradation is never less than the back-off, which bounds the search for its least. */
        private boolean hasEnough(List<Shot> shots) {
            if (shots.isEmpty()) {
                return false;
            }
            Shot last = shots.get(shots.size() - 1);
            double bestMarginDb =
                    shots.stream().mapToDouble(Shot::marginDb).max().orElseThrow();
            double leastDb = shots.stream()
                    .mapToDouble(shot -> shot.point.degradationDb)
                    .min()
                    .orElseThrow();
            return last.marginDb < bestMarginDb - PAST_BEST_DB
                    || (bestMarginDb >= 0 && last.point.backoffDb > leastDb - 0.5);
        }

        /** False position between a level that misses and one that meets. The result is one that was read, not interpolated. */
        private Shot close(Shot misses, Shot meets, List<Shot> shots) {
            Shot low = misses;
            Shot high = meets;
            for (int tries = 0;
                    tries < (on.basis == EmissionBasis.MEASURED ? 2 : 5) && high.marginDb > CLOSE_MARGIN_DB;
                    tries++) {
                double share = (CLOSE_MARGIN_DB / 2 - low.marginDb) / (high.marginDb - low.marginDb);
                Shot next = shoot(low.inputBackoffDb + share * (high.inputBackoffDb - low.inputBackoffDb));
                shots.add(next);
                if (next.marginDb >= 0) {
                    high = next;
                } else {
                    low = next;
                }
            }
            return high;
        }

        private Samples drive(double inputBackoffDb) {
            Samples wanted =
                    Signals.scaled(signal, on.model.saturationAmplitude() * Decibels.toAmplitude(-inputBackoffDb));
            return predistorted
                    ? Levels.drive(wanted, on.model.predistorter(), on.model, meter.channel())
                    : Signals.through(wanted, Predistorter.NONE.within(on.model.maxDrive())::predistort);
        }

        private Shot shoot(double inputBackoffDb) {
            Reading reading = meter.read(on.rig, drive(inputBackoffDb));
            Samples output = reading.pair().output();
            double saturation = on.model.saturationAmplitude() * Decibels.toAmplitude(on.model.gainDb());
            double power = Signals.meanPower(output) / (saturation * saturation);
            double amplitude = IntStream.range(0, output.capacity())
                    .mapToDouble(n -> Math.sqrt(output.power(n)))
                    .average()
                    .orElse(0);
            Modulation modulation = stimulus.scheme().modulation();
            double costDb = Decibels.ofPower(reading.powerOverSignal())
                    + Degradation.extraSnrDb(reading.symbols(), stimulus.symbols(), modulation, on.limits.targetBer);
            boolean covered =
                    on.basis == EmissionBasis.MEASURED || on.model.covers(reading.driveDbfs(), meter.channel());
            Point point = new Point(
                    reading.driveDbfs(),
                    reading.outputDbfs(),
                    -Decibels.ofPower(power),
                    reading.aclrDb(),
                    reading.aclr2Db(),
                    reading.evmDb(),
                    costDb - Decibels.ofPower(power),
                    power / 2,
                    Math.PI / 4 * power * saturation / amplitude,
                    covered ? on.basis : EmissionBasis.EXTRAPOLATED);
            double marginDb = Math.min(reading.worstAclrDb() - on.limits.aclrDb, on.limits.evmDb - point.evmDb);
            return new Shot(inputBackoffDb, point, reading.shortened(KEPT_SAMPLES), marginDb);
        }
    }
}
