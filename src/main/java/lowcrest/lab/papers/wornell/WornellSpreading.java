package lowcrest.lab.papers.wornell;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import lowcrest.channel.ChannelModel;
import lowcrest.coding.Modulation;
import lowcrest.coding.wavelet.WaveletMatrix;
import lowcrest.dsp.Correlator;
import lowcrest.dsp.Decibels;
import lowcrest.dsp.Samples;
import lowcrest.dsp.transform.Dft;
import lowcrest.lab.curves.BitErrorSweep;
import lowcrest.lab.curves.ErrorCurve;
import lowcrest.lab.curves.IdealLink;
import lowcrest.lab.curves.IdealSetup;
import lowcrest.lab.papers.fonseca.Fonseca;
import lowcrest.lab.papers.study.Signatures;
import lowcrest.lab.papers.study.Study;
import lowcrest.lab.stats.Proportion;
import lowcrest.lab.stats.Theory;
import lowcrest.modem.Scheme;
import lowcrest.modem.WaveformKind;
import lowcrest.report.Curve;
import lowcrest.report.Figure.Point;
import lowcrest.report.Figure.Style;
import lowcrest.waveform.Equalizer;

/** Section II: the signatures, and what spread-response precoding makes of Rayleigh fading. */
public record WornellSpreading(Study study) implements Runnable {
    private static final int[][] TABLE_1 = {{1, 1, 1, -1, 1, 1, -1, 1}, {1, 1, 1, -1, -1, -1, 1, -1}};
    private static final double[] SNRS_DB = Study.range(0, 5, 25);
    private static final double COMPARED_DB = 15;
    private static final int LONGEST = 512;

    @Override
    public void run() {
        boolean same = Arrays.deepEquals(TABLE_1, Signatures.rows(WaveletMatrix.signatures(2, 8)));
        study.claim(
                "Table 1", "The signatures of length 8 for two users", "16 signs", same ? "the same" : "others", same);
        long flaws = flaws(2, 8) + flaws(2, 1024) + flaws(16, 256);
        study.claimExact("Eq. 4", "Signatures are orthonormal at every shift: 2x8, 2x1024, 16x256", flaws, "products");
        judgeSpectrum();
        judgeFading();
    }

    private static long flaws(int rows, int length) {
        return Signatures.flaws(Signatures.rows(WaveletMatrix.signatures(rows, length)));
    }

    private void judgeSpectrum() {
        int[] row = Signatures.rows(WaveletMatrix.signatures(2, 1024))[0];
        Samples bins = new Samples(2 * row.length);
        for (int n = 0; n < row.length; n++) {
            bins.re[n] = (float) (row[n] / Math.sqrt(row.length));
        }
        Dft.of(bins.capacity()).forward(bins);
        int width = row.length / 16;
        DoubleSummaryStatistics bandsDb = IntStream.range(0, 16)
                .mapToDouble(band -> Decibels.ofPower(new Correlator().energy(bins, band * width, width) / width))
                .summaryStatistics();
        study.claim(
                "Fig. 3",
                "A signature of length 1024 is broadband: each sixteenth of the band is within 1 dB of the mean",
                "figure",
                Study.text("from %.2f to %.2f dB", bandsDb.getMin(), bandsDb.getMax()),
                bandsDb.getMin() > -1 && bandsDb.getMax() < 1);
        study.figure("Fig. 3: the spectrum of a signature of length 1024", "frequency, π", "energy density")
                .with(Curve.of(
                        "|H0|²", Style.LINE, row.length + 1, k -> Point.of((double) k / row.length, bins.power(k))));
    }

    private void judgeFading() {
        IdealSetup setup = IdealSetup.linear(Fonseca.PROFILE, ChannelModel.RAYLEIGH, study.seed);
        List<Scheme> schemes = new ArrayList<>(List.of(Study.scheme("N = 1", WaveformKind.OFDM, Modulation.QPSK)));
        IntStream.of(2, 4, 8, 32, 128, LONGEST)
                .mapToObj(WornellSpreading::precoded)
                .forEach(schemes::add);
        BitErrorSweep sweep = study.uncoded(setup, Equalizer.MMSE, 300, 3_000_000);
        List<ErrorCurve> curves =
                List.copyOf(study.bitErrors(sweep, schemes, SNRS_DB).values());
        DoubleUnaryOperator bound = db -> Theory.berOnAwgn(Modulation.QPSK, Theory.spreadSnr(Decibels.toPower(db)));
        study.plotErrors(
                "Fig. 7: spread-response precoding of QPSK, on a fade for each chip",
                "bit error rate",
                curves,
                Curve.theory("N without end", 0, 20, bound),
                Curve.theory("no fading", 0, 13.5, db -> Theory.berOnAwgn(Modulation.QPSK, Decibels.toPower(db))));

        List<Proportion> rates = IntStream.of(0, 1, 3, 4, 6)
                .mapToObj(n -> curves.get(n).at(COMPARED_DB))
                .toList();
        study.claim(
                "Fig. 7",
                Study.text("Longer precoders err less: N = 1, 2, 8, 32, 512, at %.0f dB", COMPARED_DB),
                "figure",
                rates.stream().map(rate -> Study.text("%.2e", rate.rate())).collect(Collectors.joining(", ")),
                Study.isFalling(rates));

        double formulaDb = Decibels.ofPower(Theory.spreadSnr(Decibels.toPower(COMPARED_DB)));
        double measuredDb = snirDb(setup);
        Proportion longest = rates.get(rates.size() - 1);
        double gaussian = bound.applyAsDouble(COMPARED_DB);
        study.claim(
                "Eq. 14",
                Study.text("With N = 512 the fading acts as Gaussian noise, at %.0f dB", COMPARED_DB),
                Study.text("SNIR %.2f dB, BER %.2e, by formula", formulaDb, gaussian),
                Study.text("SNIR %.2f dB, BER %s", measuredDb, Study.rate(longest)),
                Math.abs(measuredDb - formulaDb) < 0.1
                        && longest.high() < gaussian * Study.RATE_TOLERANCE
                        && longest.low() > gaussian / Study.RATE_TOLERANCE);
    }

    private double snirDb(IdealSetup setup) {
        IdealLink link = IdealLink.of(setup, precoded(LONGEST), Equalizer.MMSE);
        link.seed(study.seed);
        double error = 0;
        int trials = 100;
        for (int trial = 0; trial < trials; trial++) {
            Samples errors = link.symbolErrors(Decibels.toPower(-COMPARED_DB));
            error += new Correlator().energy(errors, 0, errors.capacity()) / errors.capacity();
        }
        return -Decibels.ofPower(error / trials);
    }

    private static Scheme precoded(int length) {
        return Study.scheme(
                "N = " + length, WaveformKind.SPREAD_RESPONSE, Modulation.QPSK, Map.of("matrix", "2x" + length));
    }
}
