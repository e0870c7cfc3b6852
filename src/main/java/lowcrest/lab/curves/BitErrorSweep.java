package lowcrest.lab.curves;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.LongFunction;
import java.util.function.ToDoubleFunction;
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
            return ErrorCurve.of(scheme.label(), points, Point::axisDb, measure);
        }
    }

    private static final int BATCH_SYMBOLS = 1 << 14;

    public BitErrorSweep {
        FrameErrorSweep.checkFrameBytes(frameBytes);
        if (minErrors < 1 || maxBits < 1) {
            throw new BadInput("`min-errors` and `max-bits` must be 1 or more");
        }
    }

    /** Returns a sweep with no code, frames of one block, and Es/N0 for its axis. */
    public static BitErrorSweep uncoded(IdealSetup setup, Equalizer equalizer, long minErrors, long maxBits) {
        return new BitErrorSweep(setup, Code.NONE, equalizer, 1, Axis.ESN0, minErrors, maxBits, 0);
    }

    /** Returns a curve for each scheme. A point that a stopped sweep never began is left out. */
    public List<Curve> run(List<Scheme> schemes, double[] snrsDb, Sweeper sweeper) {
        Arrays.stream(snrsDb).forEach(AirSettings::checkSnr);
        List<SteadyDrive> drives = SteadyDrive.calibrate(setup, schemes, sweeper);
        List<Run> runs = IntStream.range(0, schemes.size())
                .mapToObj(n -> new Run(schemes.get(n), drives.get(n), sweeper))
                .toList();
        return sweeper.curves(runs, snrsDb, (run, db) -> run.point(db, sweeper), Run::curve);
    }

    /** The work for one scheme. */
    private final class Run {
        private final Scheme scheme;
        private final SteadyDrive drive;
        private final BitErrorTrials.Size size;
        private final PerThread<BitErrorTrials> trials;

        Run(Scheme scheme, SteadyDrive drive, Sweeper sweeper) {
            this.scheme = scheme;
            if (setup.fadesEachChip()
                    && !scheme.waveform().example(setup.profile()).hasPrefix()) {
                throw new BadInput("rayleigh fades each subcarrier of each block afresh, which needs a prefix; for "
                        + scheme.label() + " give `doppler`, or take rayleigh:paths=1");
            }
            size = BitErrorTrials.Size.of(setup.profile(), scheme, code, frameBytes, codewordBits);
            sweeper.keepWithinHeap(IdealLink.bytes(setup.profile(), size.blocks()));
            this.drive = drive;
            trials = new PerThread<>(() ->
                    new BitErrorTrials(new IdealLink(setup, scheme, drive, equalizer, size.blocks()), code, size));
        }

        Batches point(double axisDb, Sweeper sweeper) {
            long maxFrames = (maxBits - 1) / size.bits() + 1;
            int batchFrames =
                    Math.max(1, BATCH_SYMBOLS / (size.blocks() * setup.profile().subcarriers()));
            LongFunction<long[]> run = batch -> {
                int frames = (int) Math.min(batchFrames, maxFrames - batch * batchFrames);
                sweeper.count(frames);
                long seed = Seeds.derive(Seeds.derive(setup.seed(), "point " + axisDb), batch);
                return trials.get().run(seed, frames, Decibels.toPower(overSnrDb(axis) - axisDb));
            };
            ToDoubleFunction<long[]> bursts = row -> size.bitTally(row).bursts();
            return new Batches((maxFrames - 1) / batchFrames + 1, BitErrorTrials.ROW_WIDTH, run, minErrors, bursts);
        }

        Curve curve(double[] axisDb, List<long[]> rows) {
            List<Proportion> bits = ErrorTally.along(rows, size::bitTally, axisDb);
            List<Proportion> symbols = ErrorTally.along(rows, size::symbolTally, axisDb);
            List<Point> results = new ArrayList<>();
            for (int n = 0; n < axisDb.length; n++) {
                double esN0Db = axisDb[n] + (overSnrDb(Axis.ESN0) - overSnrDb(axis));
                double ebN0Db = axisDb[n] + (overSnrDb(Axis.EBN0) - overSnrDb(axis));
                ErrorTally tally = size.bitTally(rows.get(n));
                Proportion frames = new Proportion(tally.badFrames(), tally.frames());
                results.add(new Point(axisDb[n], esN0Db, ebN0Db, bits.get(n), symbols.get(n), frames));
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
    }
}
