package lowcrest.lab.papers.fonseca;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import lowcrest.coding.Modulation;
import lowcrest.coding.wavelet.Spreader;
import lowcrest.coding.wavelet.Spreading;
import lowcrest.coding.wavelet.WaveletMatrix;
import lowcrest.dsp.Samples;
import lowcrest.dsp.Seeds;
import lowcrest.lab.papers.study.Signatures;
import lowcrest.lab.papers.study.Study;
import lowcrest.lab.stats.Proportion;
import lowcrest.report.Curve;
import lowcrest.report.Figure.Point;
import lowcrest.report.Figure.Style;

/** Sections II to IV: the matrices, and the levels and energy of the chips. */
public record FonsecaAlgebra(Study study) implements Runnable {
    private static final List<WaveletMatrix> MATRICES = Stream.of(2, 4)
            .flatMap(rows -> Stream.of(4, 16, 64).map(genus -> new WaveletMatrix(rows, rows * genus)))
            .toList();
    private static final Spreading EXAMPLE = Spreading.of(new WaveletMatrix(2, 8), 2);
    private static final double ENERGY_TOLERANCE = 0.02;

    @Override
    public void run() {
        long flaws = 0;
        for (WaveletMatrix matrix : MATRICES) {
            int[][] rows = Signatures.rows(matrix);
            flaws += Signatures.flaws(rows);
            for (int row = 0; row < rows.length; row++) {
                long sum = row == 0 ? Math.round(Math.sqrt(matrix.rows() * matrix.length())) : 0;
                flaws += Arrays.stream(rows[row]).sum() == sum ? 0 : 1;
            }
        }
        study.claimExact(
                "Eqs. 4, 5",
                "The six matrices have the row sums given, and are orthogonal at every shift",
                flaws,
                "sums");

        int[] binary = levels(Modulation.BPSK);
        int[] dense = levels(Modulation.QAM16);
        judgeConstellation("Fig. 6a", Modulation.BPSK, binary, 5, 4);
        judgeConstellation("Fig. 6c", Modulation.QAM16, dense, 169, 24);
        double energy = energy(dense, Modulation.QAM16);
        study.claim(
                "Eq. 43",
                "Their energy is 2mgR(2ⁿᵇ − 1)/3: 2x8, R = 1/2, nb = 4",
                "40",
                Study.text("%.1f", energy),
                Math.abs(energy / 40 - 1) < ENERGY_TOLERANCE);
        double correlation = IntStream.range(0, binary.length / 4)
                        .mapToDouble(group -> binary[4 * group] * binary[4 * group + 1])
                        .average()
                        .orElseThrow()
                / energy(binary, Modulation.BPSK);
        study.claim(
                "Section III-D",
                "Wavelet symbols are independent: 2x8, R = 1/2",
                "in words",
                Study.text("the first two of every four have a correlation of %.2f", correlation),
                Math.abs(correlation) < 0.05);
        study.figure("Fig. 6: levels of a wavelet symbol's real part, 2x8 at R = 1/2", "level", "probability")
                .with(histogram("nb = 1 or 2", binary), histogram("nb = 4", dense));
    }

    private void judgeConstellation(String source, Modulation modulation, int[] levels, int points, int energy) {
        int counted = (int) Math.pow((double) Arrays.stream(levels).distinct().count(), modulation.rails());
        double measured = energy(levels, modulation);
        study.claim(
                source,
                "The constellation of 2x8 at R = 1/2, nb = " + modulation.bits(),
                Study.text("%d points, Es = %d", points, energy),
                Study.text("%d points, Es = %.1f", counted, measured),
                counted == points && Math.abs(measured / energy - 1) < ENERGY_TOLERANCE);
    }

    /** The real parts that the encoder gives for random symbols, on the scale of Table I's odd integers. */
    private int[] levels(Modulation modulation) {
        int count = 1 << 17;
        Samples symbols = new Samples(EXAMPLE.symbols(count));
        byte[] bits = new byte[modulation.bits(symbols.capacity())];
        SplittableRandom random = Seeds.random(study.seed, "levels");
        for (int n = 0; n < bits.length; n++) {
            bits[n] = (byte) random.nextInt(2);
        }
        modulation.map(bits, symbols.capacity(), 0, symbols.capacity(), symbols);
        Samples chips = new Samples(count);
        new Spreader().spread(EXAMPLE, symbols, chips, count);
        double scale = Math.sqrt(EXAMPLE.terms()) / modulation.unit();
        return IntStream.range(0, count)
                .map(n -> (int) Math.round(scale * chips.re[n]))
                .toArray();
    }

    private static double energy(int[] levels, Modulation modulation) {
        return modulation.rails()
                * Arrays.stream(levels).map(level -> level * level).average().orElseThrow();
    }

    private static Curve histogram(String label, int[] levels) {
        Map<Integer, Long> counts = Arrays.stream(levels)
                .boxed()
                .collect(Collectors.groupingBy(level -> level, TreeMap::new, Collectors.counting()));
        List<Point> points = new ArrayList<>();
        counts.forEach((level, count) -> points.add(new Proportion(count, levels.length).at(level)));
        return new Curve(label, Style.MEASURED, points);
    }
}
