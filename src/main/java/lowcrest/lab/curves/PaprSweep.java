package lowcrest.lab.curves;

import java.util.List;
import java.util.function.LongFunction;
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
import lowcrest.waveform.Profile;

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
        List<long[]> counts = sweeper.sum(IntStream.range(0, schemes.size())
                .mapToObj(n -> batches(schemes.get(n), drives.get(n), sweeper))
                .toList());
        return IntStream.range(0, schemes.size())
                .mapToObj(n -> PaprCurve.of(schemes.get(n).label(), drives.get(n), counts.get(n)))
                .toList();
    }

    /** What OFDM should give with this profile, over the range in which these curves are measured. */
    public Curve theory() {
        int subcarriers = setup.profile().subcarriers();
        boolean oversampled = setup.profile().oversample() > 1;
        return Curve.theory(
                "OFDM in theory, as " + (oversampled ? "2.8 × " : "") + subcarriers + " independent Gaussian samples",
                Theory.ofdmPaprDb(subcarriers, oversampled, 0.9999),
                Theory.ofdmPaprDb(subcarriers, oversampled, 1.0 / Math.max(10, blocks)),
                paprDb -> Theory.ofdmCcdf(subcarriers, oversampled, paprDb));
    }

    private Batches batches(Scheme scheme, SteadyDrive drive, Sweeper sweeper) {
        int runBlocks = BlockSource.leastBlocks(setup.profile(), scheme);
        int batchBlocks = BATCH_SYMBOLS / setup.profile().subcarriers();
        sweeper.keepWithinHeap(IdealLink.bytes(setup.profile(), runBlocks));
        PerThread<IdealLink> links =
                new PerThread<>(() -> new IdealLink(setup, scheme, drive, Equalizer.MMSE, runBlocks));
        LongFunction<long[]> run = batch -> {
            IdealLink link = links.get();
            link.seed(Seeds.derive(setup.seed(), batch));
            int wanted = (int) Math.min(batchBlocks, blocks - batch * batchBlocks);
            sweeper.count(wanted);
            return histogram(link, runBlocks, wanted);
        };
        return new Batches((blocks - 1) / batchBlocks + 1, PaprCurve.STEPS, run, Batches.ALL, row -> 0);
    }

    /** Counts so many blocks by their PAPR. */
    private long[] histogram(IdealLink link, int runBlocks, int wanted) {
        Profile profile = setup.profile();
        Correlator sums = new Correlator();
        int size = profile.fftSize();
        long[] counts = new long[PaprCurve.STEPS];
        for (int n = 0; n < wanted; ) {
            Samples run = link.emitRandom();
            // A waveform with no prefix does not keep step with the blocks, so its peaks count against the run's mean.
            boolean hasPrefix = link.source.waveform.hasPrefix();
            double runMean = hasPrefix ? 0 : sums.energy(run, 0, run.capacity()) / (runBlocks * profile.blockSamples());
            for (int b = 0; b < runBlocks && n < wanted; b++, n++) {
                int from = b * profile.blockSamples() + profile.prefixSamples();
                double peak = Arithmetic.peakPower(run, from, from + size);
                double mean = hasPrefix ? sums.energy(run, from, size) / size : runMean;
                counts[PaprCurve.step(Decibels.ofPower(peak / mean))]++;
            }
        }
        return counts;
    }
}
