package lowcrest.lab.papers.aquino;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import lowcrest.amplifier.RappAmplifier;
import lowcrest.amplifier.drive.DriveTarget;
import lowcrest.channel.ChannelModel;
import lowcrest.dsp.Samples;
import lowcrest.lab.curves.BitErrorSweep;
import lowcrest.lab.curves.ErrorCurve;
import lowcrest.lab.curves.IdealLink;
import lowcrest.lab.papers.study.Study;
import lowcrest.lab.stats.Proportion;
import lowcrest.modem.Scheme;
import lowcrest.modem.drive.DriveSettings;
import lowcrest.report.Curve;
import lowcrest.report.Figure;
import lowcrest.report.Figure.Point;
import lowcrest.report.Figure.Style;
import lowcrest.waveform.Equalizer;

/**
 * Errors behind a hard limiter. The paper gives no back-off, so 4 dB at the input is taken, and only the order of its curves
 * can be checked. A floor is the symbol error rate with no noise.
 */
public final class AquinoClipped implements Runnable {
    private static final DriveSettings LIMITER = new DriveSettings(
            new RappAmplifier(0.3162, Double.POSITIVE_INFINITY),
            false,
            DriveSettings.Crest.OFF,
            OptionalDouble.empty(),
            DriveTarget.inputBackoff(4));
    private static final double NOISELESS = Double.POSITIVE_INFINITY;
    private static final String SER = "symbol error rate";
    private static final String ALIKE = ", within a factor of " + Study.RATE_TOLERANCE;

    private final Study study;
    private Map<String, ErrorCurve> floors = Map.of();

    public AquinoClipped(Study study) {
        this.study = study;
    }

    @Override
    public void run() {
        errorSizes();
        List<Scheme> floored = new ArrayList<>(List.of(Aquino.OFDM, Aquino.WHT, Aquino.blind(8)));
        for (String permute : Aquino.PERMUTES) {
            floored.addAll(List.of(Aquino.doubled(permute), Aquino.selected(8, permute)));
            floored.addAll(List.of(Aquino.selectedPairs(8, 8, permute), Aquino.selectedPairs(8, 6, permute)));
        }
        floors = study.symbolErrors(sweep(ChannelModel.AWGN, Equalizer.ZF, 200, 50_000_000), floored, NOISELESS);
        onEva();
        onEtu();
        for (String permute : Aquino.PERMUTES) {
            Scheme best = Aquino.selectedPairs(8, 6, permute);
            lowerFloor("Fig. 18", Aquino.doubled(permute), Aquino.WHT);
            lowerFloor("Figs. 11, 25", Aquino.selected(8, permute), Aquino.OFDM);
            lowerFloor("Figs. 22, 23", best, Aquino.selectedPairs(8, 8, permute));
            lowerFloor("Fig. 25, Table IV", best, Aquino.OFDM);
        }
        String claim =
                "SLM-WHT-WEI has the floor of SLM-WHT" + ALIKE + " (rows, with the least distance in place of eq. 29)";
        study.claimAlike("Fig. 13", claim, "figure", floor(Aquino.blind(8)), floor(Aquino.selected(8, "rows")));
    }

    private BitErrorSweep sweep(ChannelModel channel, Equalizer equalizer, int minErrors, int maxBits) {
        return study.uncoded(Aquino.setup(LIMITER, channel, study.seed), equalizer, minErrors, maxBits);
    }

    /** Returns the symbol error rates from 10 to 45 dB, in the order of the schemes. */
    private List<ErrorCurve> curves(ChannelModel channel, Equalizer equalizer, List<Scheme> schemes) {
        BitErrorSweep sweep = sweep(channel, equalizer, 30, 4_000_000);
        return List.copyOf(
                study.symbolErrors(sweep, schemes, Study.range(10, 5, 45)).values());
    }

    private Proportion floor(Scheme scheme) {
        return Study.get(floors, scheme.label()).at(NOISELESS);
    }

    private void lowerFloor(String source, Scheme scheme, Scheme rival) {
        String claim = "The floor of " + scheme.label() + " is below that of " + rival.label();
        study.claimLower(source, claim, "figure", floor(scheme), floor(rival));
    }

    private void onEva() {
        List<Scheme> schemes = new ArrayList<>(List.of(Aquino.OFDM, Aquino.WHT));
        schemes.addAll(Aquino.drawnPairs("rows"));
        List<ErrorCurve> forced = curves(ChannelModel.EVA, Equalizer.ZF, schemes);
        ErrorCurve ofdm = forced.get(0);
        ErrorCurve wht = forced.get(1);
        ErrorCurve mmse = curves(ChannelModel.EVA, Equalizer.MMSE, List.of(Aquino.WHT))
                .get(0)
                .named("WHT, MMSE");
        study.plotErrors("Fig. 7: clipped, on fixed EVA", SER, List.of(ofdm, wht, mmse));
        study.plotErrors("Figs. 22 and 23: SLM-DWHT, clipped, on fixed EVA", SER, forced);
        lowerFloor("Fig. 7", Aquino.OFDM, Aquino.WHT);
        study.claim(
                "Fig. 7",
                "On EVA, WHT errs less than OFDM at 20 dB, and more at 35",
                "less from 15 to 25 dB",
                "less at " + where(wht, ofdm) + " and more at " + where(ofdm, wht) + ", in steps of 5",
                Study.isLower(wht.at(20), ofdm.at(20)) && Study.isLower(ofdm.at(35), wht.at(35)));
        double gainDb = wht.crossingDb(2e-2, 5) - mmse.crossingDb(2e-2, 5);
        study.claim(
                "Fig. 7",
                "MMSE saves WHT some SNR, but under 2 dB; here at a SER of 2e-2",
                "a small gain",
                Study.text("%.1f dB", gainDb),
                gainDb > 0 && gainDb < 2);
        String claim = "MMSE leaves WHT's floor where zero forcing has it" + ALIKE + "; here at 45 dB";
        study.claimAlike("Fig. 7", claim, "unchanged", whtNearFloor(Equalizer.MMSE), whtNearFloor(Equalizer.ZF));
    }

    /** Measures WHT at 45 dB, since with no noise MMSE would be zero forcing. It counts many errors, as showing two rates alike needs narrow intervals. */
    private Proportion whtNearFloor(Equalizer equalizer) {
        BitErrorSweep sweep = sweep(ChannelModel.EVA, equalizer, 1000, 20_000_000);
        return Study.get(study.symbolErrors(sweep, List.of(Aquino.WHT), 45), Aquino.WHT.label())
                .at(45);
    }

    private void onEtu() {
        List<Scheme> schemes = new ArrayList<>(List.of(Aquino.OFDM, Aquino.WHT, Aquino.selected(8, "columns")));
        schemes.addAll(List.of(Aquino.selected(4, "rows"), Aquino.selected(8, "rows"), Aquino.blind(8)));
        schemes.addAll(List.of(Aquino.doubled("columns"), Aquino.doubled("rows"), Aquino.selectedPairs(8, 6, "rows")));
        List<ErrorCurve> all = curves(ChannelModel.ETU, Equalizer.ZF, schemes);
        study.plotErrors("Figs. 11 and 13: SLM-WHT, clipped, on fixed ETU", SER, all.subList(0, 6));
        study.plotErrors(
                "Fig. 18: DWHT, clipped, on fixed ETU", SER, List.of(all.get(0), all.get(1), all.get(6), all.get(7)));
        study.plotErrors(
                "Fig. 25: the family, clipped, on fixed ETU",
                SER,
                List.of(all.get(0), all.get(1), all.get(4), all.get(5), all.get(7), all.get(8)));
        ErrorCurve ofdm = all.get(0);
        ErrorCurve spread = all.get(7);
        study.claim(
                "Fig. 18",
                "On ETU, DWHT (rows) errs less than OFDM at 15, 20, 25 and 30 dB",
                "from 12 to 35 dB",
                "at " + where(spread, ofdm) + ", in steps of 5",
                DoubleStream.of(15, 20, 25, 30).allMatch(db -> Study.isLower(spread.at(db), ofdm.at(db))));
    }

    private static String where(ErrorCurve better, ErrorCurve worse) {
        String snrs = better.points().stream()
                .filter(point -> Study.isLower(point.errors(), worse.at(point.snrDb())))
                .map(point -> Study.text("%.0f", point.snrDb()))
                .collect(Collectors.joining(", "));
        return snrs.isEmpty() ? "no SNR" : snrs + " dB";
    }

    /** The paper's ε is the squared error, with points 2 apart. */
    private void errorSizes() {
        List<Scheme> schemes = Aquino.UNSELECTED;
        List<Curve> traces = study.each(schemes, this::errorSizes);
        study.plots.add(Figure.ofRates(
                        "Figs. 6 and 17: the error that clipping leaves",
                        "squared error ε, with points 2 apart",
                        "share of symbols above")
                .with(traces));
        double[] small = Study.valuesOf(traces, trace -> trace.points().get(2).y());
        double[] large = Study.valuesOf(traces, trace -> trace.points().get(20).y());
        study.claim(
                "Fig. 6",
                "Clipping gives WHT fewer small errors than OFDM, and over twice the large ones; here past ε = 0.1 and 1",
                "figure",
                Study.text("%.2f and %.1e of its symbols; OFDM %.2f and %.1e", small[1], large[1], small[0], large[0]),
                small[1] < small[0] && large[1] > 2 * large[0]);
        for (int n = 2; n < schemes.size(); n++) {
            study.claim(
                    "Fig. 17",
                    "The errors of " + schemes.get(n).label()
                            + " are like OFDM's; here, under twice as many pass ε = 1",
                    "figure",
                    Study.text("%.1e of its symbols; OFDM %.1e", large[n], large[0]),
                    large[n] < 2 * large[0]);
        }
    }

    /** The CCDF of ε, in steps of 0.05. */
    private Curve errorSizes(Scheme scheme) {
        double step = 0.05;
        long[] counts = new long[61];
        IdealLink link = IdealLink.of(Aquino.setup(LIMITER, ChannelModel.AWGN, study.seed), scheme, Equalizer.ZF);
        link.seed(study.seed);
        for (int block = 0; block < study.many(2000) && !study.isStopped(); block++) {
            Samples errors = link.symbolErrors(0);
            for (int n = 0; n < Aquino.SUBCARRIERS; n++) {
                double size = errors.power(n) / Math.pow(Aquino.MODULATION.unit(), 2);
                counts[(int) Math.min(counts.length - 1, size / step)]++;
            }
        }
        double total = (double) Arrays.stream(counts).sum();
        IntFunction<Point> above =
                n -> Point.of(n * step, Arrays.stream(counts, n, counts.length).sum() / total);
        return Curve.of(scheme.label(), Style.LINE, counts.length, above);
    }
}
