package lowcrest.lab.papers.aquino;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import lowcrest.dsp.Decibels;
import lowcrest.dsp.GaussianNoise;
import lowcrest.dsp.Samples;
import lowcrest.dsp.Seeds;
import lowcrest.lab.papers.study.Claim;
import lowcrest.lab.papers.study.Study;
import lowcrest.lab.stats.Proportion;
import lowcrest.report.Curve;
import lowcrest.report.Figure;
import lowcrest.report.Figure.Style;
import lowcrest.waveform.wht.BlindDetector;
import lowcrest.waveform.wht.HadamardSet;
import lowcrest.waveform.wht.PeakSearch;
import lowcrest.waveform.wht.Permute;
import lowcrest.waveform.wht.Selection;

/** How long SLM-DWHT searches, and whether a receiver can find the matrix untold. */
public record AquinoSearch(Study study) implements Runnable {
    private static final int BLOCKS = 1500;
    private static final List<Integer> PAPR_MAXES = List.of(5, 6, 7, 8);
    private static final Map<Integer, List<Double>> TABLE_III =
            Map.of(4, List.of(16.0, 15.42, 6.28, 2.02), 8, List.of(64.0, 54.91, 1.77, 2.04));
    private static final double TOLERANCE = 0.1;
    private static final int BLIND_MATRICES = 8;
    private static final double BLIND_SNR_DB = 10;

    @Override
    public void run() {
        for (Permute permute : Permute.values()) {
            iterations(4, permute);
            iterations(8, permute);
        }
        study.claims.addAll(study.each(List.of(Permute.values()), this::blind));
    }

    private static String name(Permute permute) {
        return permute.name().toLowerCase(Locale.ROOT);
    }

    private void iterations(int matrices, Permute permute) {
        List<long[]> counts = study.each(PAPR_MAXES, paprMax -> countTries(matrices, permute, paprMax));
        List<Double> published = Objects.requireNonNull(TABLE_III.get(matrices));
        List<Double> means = counts.stream().map(this::meanTries).toList();
        String missed = IntStream.range(0, means.size())
                .filter(n -> Math.abs(means.get(n) / published.get(n) - 1) > TOLERANCE)
                .mapToObj(n -> PAPR_MAXES.get(n).toString())
                .collect(Collectors.joining(", "));
        study.claim(
                "Table III",
                "SLM-DWHT's mean tries for PAPRmax = 5, 6, 7 and 8, with U = " + matrices + " (" + name(permute) + ")",
                list(published),
                list(means) + (missed.isEmpty() ? "" : "; more than 10% off at " + missed),
                missed.isEmpty());
        if (matrices == 4) {
            distribution(permute, counts);
        }
    }

    private double meanTries(long[] count) {
        return IntStream.range(0, count.length)
                        .mapToDouble(n -> (double) n * count[n])
                        .sum()
                / study.many(BLOCKS);
    }

    private void distribution(Permute permute, List<long[]> counts) {
        int blocks = study.many(BLOCKS);
        Figure figure = study.figure("Fig. 21: tries of SLM-DWHT, U = 4, " + name(permute), "tries", "share of blocks");
        for (int n = 0; n < counts.size(); n++) {
            long[] count = counts.get(n);
            IntFunction<Figure.Point> share = more -> new Proportion(count[1 + more], blocks).at(1 + more);
            figure.with(Curve.of("PAPRmax = " + PAPR_MAXES.get(n), Style.MEASURED, count.length - 1, share));
        }
        double first = (double) counts.get(3)[1] / blocks;
        double all = (double) counts.get(1)[16] / blocks;
        study.claim(
                "Fig. 21",
                "With U = 4 (" + name(permute) + "), blocks that need one try at PAPRmax = 8, and all 16 at 6",
                "about 50% and 95%",
                Study.text("%.0f%% and %.0f%%", 100 * first, 100 * all),
                Math.abs(first / 0.5 - 1) < TOLERANCE && Math.abs(all / 0.95 - 1) < TOLERANCE);
    }

    private static String list(List<Double> values) {
        return values.stream().map(value -> Study.text("%.2f", value)).collect(Collectors.joining(", "));
    }

    /** The blocks that took each number of tries. */
    private long[] countTries(int matrices, Permute permute, int paprMax) {
        PeakSearch search = new PeakSearch(
                Aquino.SUBCARRIERS, new Selection(matrices, permute, 1, Decibels.ofPower(paprMax)), /* pairs= */ true);
        SplittableRandom random = Seeds.random(study.seed, "tries");
        Samples symbols = new Samples(Aquino.SUBCARRIERS);
        long[] counts = new long[matrices * matrices + 1];
        for (int block = 0; block < study.many(BLOCKS) && !study.isStopped(); block++) {
            Aquino.fillRandom(symbols, random);
            search.choose(symbols);
            counts[search.tries()]++;
        }
        return counts;
    }

    /** Counts how often equation 29, and the least distance, take the wrong matrix. */
    private Claim blind(Permute permute) {
        int size = Aquino.SUBCARRIERS;
        HadamardSet matrices = new HadamardSet(size);
        BlindDetector detector = new BlindDetector(size);
        SplittableRandom random = Seeds.random(study.seed, "blind");
        GaussianNoise noise = new GaussianNoise(Seeds.derive(study.seed, "noise"));
        Samples block = new Samples(size);
        Samples symbols = new Samples(size);
        int bySum = 0;
        int byDistance = 0;
        for (int n = 0; n < study.many(BLOCKS) && !study.isStopped(); n++) {
            int sent = random.nextInt(BLIND_MATRICES);
            Aquino.fillRandom(block, random);
            matrices.spread(permute, sent, block.re, block.re);
            matrices.spread(permute, sent, block.im, block.im);
            noise.add(block, 0, size, Decibels.toPower(-BLIND_SNR_DB));
            bySum += largestSum(matrices, permute, block, symbols) == sent ? 0 : 1;
            byDistance += detector.identify(block, 1, Aquino.MODULATION, permute, BLIND_MATRICES) == sent ? 0 : 1;
        }
        Proportion wrong = new Proportion(bySum, study.many(BLOCKS));
        return new Claim(
                "Eq. 29",
                "The largest sum of magnitudes finds the matrix (" + name(permute) + "); here U = 8, at 10 dB on AWGN",
                "always",
                "wrong in " + Study.rate(wrong) + " of the blocks; by least distance "
                        + Study.rate(new Proportion(byDistance, study.many(BLOCKS))),
                wrong.rate() < 0.01);
    }

    /** Eq. 29. */
    private static int largestSum(HadamardSet matrices, Permute permute, Samples block, Samples symbols) {
        int best = 0;
        double largest = 0;
        for (int u = 0; u < BLIND_MATRICES; u++) {
            matrices.despread(permute, u, block.re, symbols.re);
            matrices.despread(permute, u, block.im, symbols.im);
            double sum = 0;
            for (int n = 0; n < symbols.capacity(); n++) {
                sum += Math.sqrt(symbols.power(n));
            }
            if (sum > largest) {
                largest = sum;
                best = u;
            }
        }
        return best;
    }
}
