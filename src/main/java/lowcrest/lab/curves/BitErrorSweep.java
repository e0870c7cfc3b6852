package lowcrest.lab.curves;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import lowcrest.channel.AirSettings;
import lowcrest.coding.Code;
import lowcrest.dsp.Decibels;
import lowcrest.dsp.Seeds;
import lowcrest.fault.BadInput;
import lowcrest.lab.stats.ErrorTally;
import lowcrest.lab.stats.Proportion;
import lowcrest.lab.sweep.Batches;
import lowcrest.lab.sweep.PerThread;
import lowcrest.lab.sweep.Sweeper;
import lowcrest.modem.Scheme;
import lowcrest.waveform.Equalizer;

/**
 * Bit, symbol and frame error rates with ideal timing and channel knowledge. Each frame has its own draw of the fading.
 *
 * @param frameBytes the least in a frame, which is then filled up to whole blocks
 * @param minErrors a point ends with this many bit errors, those of one burst counting as one; see {@link ErrorTally#bursts}
 * @param maxBits or with this many bits
 * @param codewordBits the length of whole, unshortened LDPC codewords to fill a frame with, or 0 to code as on the air
 */
public record BitErrorSweep(
        IdealSetup setup,
        Code code,
        Equalizer equalizer,
        int frameBytes,
        Axis axis,
        long minErrors,
        long maxBits,
        int codewordBits) {
    /** What the SNRs of a sweep are. */
    public enum Axis {
        ESN0("Es/N0"),
        EBN0("Eb/N0"),
        SNR("SNR"),
        PEAK_SNR("peak SNR");

        private final String label;

        Axis(String label) {
            this.label = label;
        }

        public String label() {
            return label;
        }
    }

    /** One SNR's result. Symbols are counted before the decoder. */
    public record Point(
            double axisDb, double esN0Db, double ebN0Db, Proportion bits, Proportion symbols, Proportion frames) {}

    /** One scheme's result. */
    public record Curve(Scheme scheme, SteadyDrive drive, int frameBits, List<Point> points) {
        public ErrorCurve of(Function<Point, Proportion> measure) {
            return new ErrorCurve(
                    scheme.label(),
                    points.stream()
                            .map(point -> new ErrorCurve.Point(point.axisDb, measure.apply(point)))
                            .toList());
        }
    }

    private static final int BATCH_SYMBOLS = 1 << 14;

    public BitErrorSweep {
        FrameErrorSweep.checkFrameBytes(frameBytes);
        if (minErrors < 1 || maxBits < 1) {
            throw new BadInput("`min-errors` and `max-bits` must be 1 or more");
        }
    }

    /** Coded as on the air. */
    public BitErrorSweep(
            IdealSetup setup, Code code, Equalizer equalizer, int frameBytes, Axis axis, long minErrors, long maxBits) {
        this(setup, code, equalizer, frameBytes, axis, minErrors, maxBits, 0);
    }

    /** With no code, frames of one block, and Es/N0 for its axis. */
    public static BitErrorSweep uncoded(IdealSetup setup, Equalizer equalizer, long minErrors, long maxBits) {
        return new BitErrorSweep(setup, Code.NONE, equalizer, 1, Axis.ESN0, minErrors, maxBits);
    }

    /** A point that a stopped sweep never began is left out. */
    public List<Curve> run(List<Scheme> schemes, double[] snrsDb, Sweeper sweeper) {
        Arrays.stream(snrsDb).forEach(AirSettings::checkSnr);
        List<SteadyDrive> drives = SteadyDrive.calibrate(setup, schemes, sweeper);
        List<Run> runs = IntStream.range(0, schemes.size())
                .mapToObj(n -> new Run(schemes.get(n), drives.get(n), snrsDb, sweeper))
                .toList();
        List<long[]> sums =
                sweeper.sum(runs.stream().flatMap(run -> run.points.stream()).toList());
        return IntStream.range(0, runs.size())
                .mapToObj(n -> runs.get(n).curve(sums.subList(n * snrsDb.length, (n + 1) * snrsDb.length)))
                .toList();
    }

    private final class Run {
        private final Scheme scheme;
        private final Sweeper sweeper;
        private final SteadyDrive drive;
        private final BitErrorTrials.Size size;
        private final PerThread<BitErrorTrials> trials = new PerThread<>(this::newTrials);
        private final List<RunningPoint> points;

        Run(Scheme scheme, SteadyDrive drive, double[] snrsDb, Sweeper sweeper) {
            this.scheme = scheme;
            this.sweeper = sweeper;
            if (setup.fadesEachChip()
                    && !scheme.waveform().example(setup.profile()).hasPrefix()) {
                throw new BadInput("rayleigh fades each subcarrier of each block afresh, which needs a prefix; for "
                        + scheme.label() + " give `doppler`, or take rayleigh:paths=1");
            }
            size = BitErrorTrials.Size.of(setup.profile(), scheme, code, frameBytes, codewordBits);
            sweeper.keepWithinHeap(IdealLink.bytes(setup.profile(), size.blocks()));
            this.drive = drive;
            points = Arrays.stream(snrsDb).mapToObj(RunningPoint::new).toList();
        }

        Curve curve(List<long[]> sums) {
            int[] begun = IntStream.range(0, sums.size())
                    .filter(n -> sums.get(n)[0] > 0)
                    .toArray();
            double[] axisDb =
                    Arrays.stream(begun).mapToDouble(n -> points.get(n).axisDb).toArray();
            List<BitErrorTrials.Counts> totals = Arrays.stream(begun)
                    .mapToObj(n -> BitErrorTrials.Counts.of(size, sums.get(n)))
                    .toList();
            List<Proportion> bits = ErrorTally.along(
                    totals.stream().map(BitErrorTrials.Counts::bits).toList(), axisDb);
            List<Proportion> symbols = ErrorTally.along(
                    totals.stream().map(BitErrorTrials.Counts::symbols).toList(), axisDb);
            List<Point> results = new ArrayList<>();
            for (int n = 0; n < axisDb.length; n++) {
                results.add(new Point(
                        axisDb[n],
                        axisDb[n] + (overSnrDb(Axis.ESN0) - overSnrDb(axis)),
                        axisDb[n] + (overSnrDb(Axis.EBN0) - overSnrDb(axis)),
                        bits.get(n),
                        symbols.get(n),
                        totals.get(n).bits().frames()));
            }
            return new Curve(scheme, drive, size.bits(), results);
        }

        /** How far an axis reads above the SNR in the signal's bandwidth. */
        private double overSnrDb(Axis which) {

            return switch (which) {
                case SNR -> 0;
                case ESN0 -> Decibels.ofPower(size.symbolEnergy());
                case EBN0 -> Decibels.ofPower(size.symbolEnergy() * size.symbols() / size.bits());
                case PEAK_SNR -> drive.backoffDb();
            };
        }

        private BitErrorTrials newTrials() {
            IdealLink link = new IdealLink(setup, scheme, drive, equalizer, size.blocks());
            return new BitErrorTrials(link, setup.profile().subcarriers(), scheme.modulation(), code, size);
        }

        private final class RunningPoint implements Batches {
            final double axisDb;
            private final long maxFrames = (maxBits - 1) / size.bits() + 1;
            private final int batchFrames =
                    Math.max(1, BATCH_SYMBOLS / (size.blocks() * setup.profile().subcarriers()));

            RunningPoint(double axisDb) {
                this.axisDb = axisDb;
            }

            @Override
            public long count() {
                return (maxFrames - 1) / batchFrames + 1;
            }

            @Override
            public int width() {
                return BitErrorTrials.Counts.WIDTH;
            }

            @Override
            public long[] run(long batch) {
                int frames = (int) Math.min(batchFrames, maxFrames - batch * batchFrames);
                sweeper.count(frames);
                long seed = Seeds.derive(Seeds.derive(setup.seed(), "point " + axisDb), batch);
                return trials.get()
                        .run(seed, frames, Decibels.toPower(overSnrDb(axis) - axisDb))
                        .row();
            }

            @Override
            public long wanted() {
                return minErrors;
            }

            @Override
            public double found(long[] sums) {
                return BitErrorTrials.Counts.of(size, sums).bits().bursts();
            }
        }
    }
}
