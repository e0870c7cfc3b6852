package lowcrest.lab.papers.aquino;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import lowcrest.amplifier.RappAmplifier;
import lowcrest.amplifier.drive.DriveTarget;
import lowcrest.channel.ChannelModel;
import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Samples;
import lowcrest.lab.curves.BitErrorSweep;
import lowcrest.lab.curves.ErrorCurve;
import lowcrest.lab.curves.IdealLink;
import lowcrest.lab.curves.IdealSetup;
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
    private static final String SER = "symbol error rate";
    private static final String ALIKE = ", within a factor of " + Study.RATE_TOLERANCE;
    private static final String OFDM = Aquino.OFDM.label();
    private static final String WHT = Aquino.WHT.label();

    private final Study study;
    private final Map<String, Proportion> floors = new HashMap<>();

    public AquinoClipped(Study study) {
        this.study = study;
    }

    @Override
    public void run() {
        errorSizes();
        List<Scheme> floored = new ArrayList<>(List.of(Aquino.OFDM, Aquino.WHT, Aquino.blind(8)));
        for (String permute : Aquino.PERMUTES) {
            floored.addAll(List.of(
                    Aquino.doubled(permute),
                    Aquino.selected(8, permute, 1),
                    Aquino.selectedPairs(8, 8, permute, 1),
                    Aquino.selectedPairs(8, 6, permute, 1)));
        }
        double noiseless = Double.POSITIVE_INFINITY;
        errors(ChannelModel.AWGN, Equalizer.ZF, floored, 200, 50_000_000, noiseless)
                .forEach((label, curve) -> floors.put(label, curve.at(noiseless)));
        onEva();
        onEtu();
        for (String permute : Aquino.PERMUTES) {
            lowerFloor("Fig. 18", Aquino.doubled(permute), WHT);
            lowerFloor("Figs. 11, 25", Aquino.selected(8, permute, 1), OFDM);
            lowerFloor(
                    "Figs. 22, 23",
                    Aquino.selectedPairs(8, 6, permute, 1),
                    Aquino.selectedPairs(8, 8, permute, 1).label());
            lowerFloor("Fig. 25, Table IV", Aquino.selectedPairs(8, 6, permute, 1), OFDM);
        }
        Proportion blind = Study.get(floors, Aquino.blind(8).label());
        Proportion told = Study.get(floors, Aquino.selected(8, "rows", 1).label());
        study.claim(
                "Fig. 13",
                "SLM-WHT-WEI has the floor of SLM-WHT" + ALIKE + " (rows, with the least distance in place of eq. 29)",
                "figure",
                Study.rate(blind) + " against " + Study.rate(told),
                Study.isAlike(blind, told));
    }

    private IdealSetup setup(ChannelModel channel) {
        return Aquino.setup(channel, study.seed).with(LIMITER);
    }

    private Map<String, ErrorCurve> errors(
            ChannelModel channel,
            Equalizer equalizer,
            List<Scheme> schemes,
            int minErrors,
            int maxBits,
            double... snrsDb) {
        return study.errors(
                BitErrorSweep.uncoded(setup(channel), equalizer, minErrors, maxBits),
                schemes,
                snrsDb,
                BitErrorSweep.Point::symbols);
    }

    private Map<String, ErrorCurve> curves(ChannelModel channel, Equalizer equalizer, Scheme... schemes) {
        return errors(channel, equalizer, List.of(schemes), 30, 4_000_000, Study.range(10, 5, 45));
    }

    private void lowerFloor(String source, Scheme scheme, String rival) {
        Proportion floor = Study.get(floors, scheme.label());
        study.claim(
                source,
                "The floor of " + scheme.label() + " is below that of " + rival,
                "figure",
                Study.rate(floor) + " against " + Study.rate(Study.get(floors, rival)),
                Study.isLower(floor, Study.get(floors, rival)));
    }

    private void onEva() {
        Map<String, ErrorCurve> forced = curves(
                ChannelModel.EVA,
                Equalizer.ZF,
                Aquino.OFDM,
                Aquino.WHT,
                Aquino.selectedPairs(4, 8, "rows", 1),
                Aquino.selectedPairs(8, 8, "rows", 1),
                Aquino.selectedPairs(4, 6, "rows", 1),
                Aquino.selectedPairs(8, 6, "rows", 1));
        ErrorCurve ofdm = Study.get(forced, OFDM);
        ErrorCurve wht = Study.get(forced, WHT);
        ErrorCurve mmse = new ErrorCurve(
                "WHT, MMSE",
                Study.get(curves(ChannelModel.EVA, Equalizer.MMSE, Aquino.WHT), WHT)
                        .points());
        study.plotErrors("Fig. 7: clipped, on fixed EVA", SER, List.of(ofdm, wht, mmse));
        study.plotErrors("Figs. 22 and 23: SLM-DWHT, clipped, on fixed EVA", SER, forced.values());
        lowerFloor("Fig. 7", Aquino.OFDM, WHT);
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
        Proportion mmseFloor = whtNearFloor(Equalizer.MMSE);
        Proportion forcedFloor = whtNearFloor(Equalizer.ZF);
        study.claim(
                "Fig. 7",
                "MMSE leaves WHT's floor where zero forcing has it" + ALIKE + "; here at 45 dB",
                "unchanged",
                Study.rate(mmseFloor) + " against " + Study.rate(forcedFloor),
                Study.isAlike(mmseFloor, forcedFloor));
    }

    /** With more errors than a curve's point, as sameness needs narrow intervals. With no noise MMSE would be zero forcing. */
    private Proportion whtNearFloor(Equalizer equalizer) {
        return Study.get(errors(ChannelModel.EVA, equalizer, List.of(Aquino.WHT), 1000, 20_000_000, 45), WHT)
                .at(45);
    }

    private void onEtu() {
        Scheme doubled = Aquino.doubled("rows");
        Map<String, ErrorCurve> curves = curves(
                ChannelModel.ETU,
                Equalizer.ZF,
                Aquino.OFDM,
                Aquino.WHT,
                Aquino.selected(8, "columns", 1),
                Aquino.selected(4, "rows", 1),
                Aquino.selected(8, "rows", 1),
                Aquino.blind(8),
                Aquino.doubled("columns"),
                doubled,
                Aquino.selectedPairs(8, 6, "rows", 1));
        List<ErrorCurve> all = List.copyOf(curves.values());
        study.plotErrors("Figs. 11 and 13: SLM-WHT, clipped, on fixed ETU", SER, all.subList(0, 6));
        study.plotErrors(
                "Fig. 18: DWHT, clipped, on fixed ETU", SER, List.of(all.get(0), all.get(1), all.get(6), all.get(7)));
        study.plotErrors(
                "Fig. 25: the family, clipped, on fixed ETU",
                SER,
                List.of(all.get(0), all.get(1), all.get(4), all.get(5), all.get(7), all.get(8)));
        ErrorCurve ofdm = Study.get(curves, OFDM);
        ErrorCurve spread = Study.get(curves, doubled.label());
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
        List<Scheme> schemes = List.of(Aquino.OFDM, Aquino.WHT, Aquino.doubled("columns"), Aquino.doubled("rows"));
        List<Curve> traces = study.each(schemes, this::errorSizes);
        study.plots.add(Figure.ofRates(
                        "Figs. 6 and 17: the error that clipping leaves",
                        "squared error ε, with points 2 apart",
                        "share of symbols above")
                .with(traces));
        double[] small =
                traces.stream().mapToDouble(trace -> trace.points().get(2).y()).toArray();
        double[] large =
                traces.stream().mapToDouble(trace -> trace.points().get(20).y()).toArray();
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
        IdealLink link = new IdealLink(setup(ChannelModel.AWGN), scheme, Equalizer.ZF);
        link.seed(study.seed);
        for (int block = 0; block < study.many(2000) && !study.isStopped(); block++) {
            Samples errors = link.sendRandom(0).values;
            Arithmetic.addScaled(link.sent(), 0, -1, errors, 0, Aquino.SUBCARRIERS);
            for (int n = 0; n < Aquino.SUBCARRIERS; n++) {
                double size = errors.power(n) / Math.pow(Aquino.MODULATION.unit(), 2);
                counts[(int) Math.min(counts.length - 1, size / step)]++;
            }
        }
        double total = (double) Arrays.stream(counts).sum();
        return new Curve(
                scheme.label(),
                Style.LINE,
                IntStream.range(0, counts.length)
                        .mapToObj(n -> Point.of(
                                n * step,
                                Arrays.stream(counts, n, counts.length).sum() / total))
                        .toList());
    }
}
