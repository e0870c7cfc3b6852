package lowcrest.lab;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Correlator;
import lowcrest.dsp.Decibels;
import lowcrest.dsp.Samples;
import lowcrest.dsp.Seeds;
import lowcrest.waveform.Equalizer;

/**
 * The distribution of PAPR as a signal leaves the amplifier: each block's peak over its own mean, without prefix or window. A
 * waveform that follows the channel plans each block for a fresh draw, which it knows.
 */
public record PaprSweep(IdealSetup setup, long blocks) {
    private static final int BATCH_SYMBOLS = 1 << 16;

    public PaprSweep {
        if (blocks < 1) {
            throw new IllegalArgumentException("--blocks must be 1 or more, got " + blocks);
        }
    }

    public List<PaprCurve> run(List<Scheme> schemes, Sweeper sweeper) {
        List<SteadyDrive> drives = SteadyDrive.calibrate(setup, schemes, sweeper);
        List<Run> runs = IntStream.range(0, schemes.size())
                .mapToObj(n -> new Run(schemes.get(n), drives.get(n), sweeper))
                .toList();
        sweeper.run(runs);
        return runs.stream().map(run -> run.curve).toList();
    }

    /** What OFDM should give with this profile, over the range in which these curves are measured. */
    public Trace theory() {
        int subcarriers = setup.profile().subcarriers();
        boolean oversampled = setup.profile().oversample() > 1;
        return Trace.theory(
                oversampled ? "OFDM, 1 − (1 − exp(−x))^2.8N" : "OFDM, 1 − (1 − exp(−x))^N",
                Theory.ofdmPaprDb(subcarriers, oversampled, 0.9999),
                Theory.ofdmPaprDb(subcarriers, oversampled, 1.0 / Math.max(10, blocks)),
                paprDb -> Theory.ofdmCcdf(subcarriers, oversampled, paprDb));
    }

    private final class Run implements Sweeper.Point<double[]> {
        final PaprCurve curve;
        private final Sweeper sweeper;
        private final int runBlocks;
        private final ThreadLocal<IdealLink> links;
        private final int batchBlocks = BATCH_SYMBOLS / setup.profile().subcarriers();

        Run(Scheme scheme, SteadyDrive drive, Sweeper sweeper) {
            this.sweeper = sweeper;

            curve = new PaprCurve(scheme.label(), drive);
            runBlocks = BlockSource.leastBlocks(setup.profile(), scheme);
            links = ThreadLocal.withInitial(() -> new IdealLink(setup, scheme, drive, Equalizer.MMSE, runBlocks));
        }

        @Override
        public long batches() {
            return (blocks - 1) / batchBlocks + 1;
        }

        @Override
        public double[] run(long batch) {
            IdealLink link = links.get();
            link.seed(Seeds.derive(setup.seed(), batch));
            Correlator sums = new Correlator();

            int size = setup.profile().fftSize();
            double[] paprsDb = new double[(int) Math.min(batchBlocks, blocks - batch * batchBlocks)];
            for (int n = 0; n < paprsDb.length; ) {
                Samples run = link.emitRandom();
                // Rows with no prefix keep no step with the blocks, and a block between two of them has no mean to
                // speak of.
                boolean hasPrefix = link.source.waveform.hasPrefix();
                double burstMean = hasPrefix
                        ? 0
                        : sums.energy(run, 0, run.capacity())
                                / (runBlocks * setup.profile().blockSamples());
                for (int b = 0; b < runBlocks && n < paprsDb.length; b++) {
                    int from =
                            b * setup.profile().blockSamples() + setup.profile().prefixSamples();
                    double peak = Arithmetic.peakPower(run, from, from + size);
                    double mean = hasPrefix ? sums.energy(run, from, size) / size : burstMean;
                    paprsDb[n++] = Math.max(0, Decibels.ofPower(peak / mean));
                }
            }
            sweeper.count(paprsDb.length);
            return paprsDb;
        }

        @Override
        public boolean take(double[] paprsDb) {
            Arrays.stream(paprsDb).forEach(curve::add);
            return false;
        }
    }
}
