package lowcrest.lab.curves;

import java.util.List;
import java.util.stream.IntStream;
import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Correlator;
import lowcrest.dsp.Decibels;
import lowcrest.dsp.Samples;
import lowcrest.dsp.Seeds;
import lowcrest.fault.BadInput;
import lowcrest.lab.stats.Theory;
import lowcrest.lab.sweep.Batches;
import lowcrest.lab.sweep.PerThread;
import lowcrest.lab.sweep.Sweeper;
import lowcrest.modem.Scheme;
import lowcrest.report.Curve;
import lowcrest.waveform.Equalizer;

/**
 * The distribution of PAPR as a signal leaves the amplifier: each block's peak over its own mean, without prefix or window. A
 * waveform that follows the channel plans each block for a fresh draw, which it knows.
 */
public record PaprSweep(IdealSetup setup, long blocks) {
    private static final int BATCH_SYMBOLS = 1 << 16;

    public PaprSweep {
        if (blocks < 1) {
            throw new BadInput("`blocks` must be 1 or more, got " + blocks);
        }
    }

    public List<PaprCurve> run(List<Scheme> schemes, Sweeper sweeper) {
        List<SteadyDrive> drives = SteadyDrive.calibrate(setup, schemes, sweeper);
        List<Run> runs = IntStream.range(0, schemes.size())
                .mapToObj(n -> new Run(schemes.get(n), drives.get(n), sweeper))
                .toList();
        List<long[]> counts = sweeper.sum(runs);
        return IntStream.range(0, schemes.size())
                .mapToObj(n -> new PaprCurve(schemes.get(n).label(), drives.get(n), counts.get(n)))
                .toList();
    }

    /** What OFDM should give with this profile, over the range in which these curves are measured. */
    public Curve theory() {
        int subcarriers = setup.profile().subcarriers();
        boolean oversampled = setup.profile().oversample() > 1;
        return Curve.theory(
                oversampled ? "OFDM, 1 − (1 − exp(−x))^2.8N" : "OFDM, 1 − (1 − exp(−x))^N",
                Theory.ofdmPaprDb(subcarriers, oversampled, 0.9999),
                Theory.ofdmPaprDb(subcarriers, oversampled, 1.0 / Math.max(10, blocks)),
                paprDb -> Theory.ofdmCcdf(subcarriers, oversampled, paprDb));
    }

    private final class Run implements Batches {
        private final Sweeper sweeper;
        private final int runBlocks;
        private final PerThread<IdealLink> links;
        private final int batchBlocks = BATCH_SYMBOLS / setup.profile().subcarriers();

        Run(Scheme scheme, SteadyDrive drive, Sweeper sweeper) {
            this.sweeper = sweeper;

            runBlocks = BlockSource.leastBlocks(setup.profile(), scheme);
            sweeper.keepWithinHeap(IdealLink.bytes(setup.profile(), runBlocks));
            links = new PerThread<>(() -> new IdealLink(setup, scheme, drive, Equalizer.MMSE, runBlocks));
        }

        @Override
        public long count() {
            return (blocks - 1) / batchBlocks + 1;
        }

        @Override
        public int width() {
            return PaprCurve.STEPS;
        }

        @Override
        public long[] run(long batch) {
            IdealLink link = links.get();
            link.seed(Seeds.derive(setup.seed(), batch));
            Correlator sums = new Correlator();

            int size = setup.profile().fftSize();
            int wanted = (int) Math.min(batchBlocks, blocks - batch * batchBlocks);
            long[] counts = new long[PaprCurve.STEPS];
            for (int n = 0; n < wanted; ) {
                Samples run = link.emitRandom();
                // Rows with no prefix keep no step with the blocks, and a block between two of them has no mean to
                // speak of.
                boolean hasPrefix = link.source.waveform.hasPrefix();
                double burstMean = hasPrefix
                        ? 0
                        : sums.energy(run, 0, run.capacity())
                                / (runBlocks * setup.profile().blockSamples());
                for (int b = 0; b < runBlocks && n < wanted; b++, n++) {
                    int from =
                            b * setup.profile().blockSamples() + setup.profile().prefixSamples();
                    double peak = Arithmetic.peakPower(run, from, from + size);
                    double mean = hasPrefix ? sums.energy(run, from, size) / size : burstMean;
                    counts[PaprCurve.step(Decibels.ofPower(peak / mean))]++;
                }
            }
            sweeper.count(wanted);
            return counts;
        }
    }
}
