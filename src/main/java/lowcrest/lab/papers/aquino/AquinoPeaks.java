package lowcrest.lab.papers.aquino;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import lowcrest.amplifier.RappAmplifier;
import lowcrest.channel.ChannelModel;
import lowcrest.dsp.Decibels;
import lowcrest.dsp.Samples;
import lowcrest.lab.curves.IdealSetup;
import lowcrest.lab.curves.PaprCurve;
import lowcrest.lab.curves.PaprSweep;
import lowcrest.lab.papers.study.Study;
import lowcrest.lab.stats.Theory;
import lowcrest.modem.Scheme;
import lowcrest.modem.WaveformKind;
import lowcrest.report.Curve;
import lowcrest.report.Figure.Point;
import lowcrest.report.Figure.Style;

/** The paper's CCDFs, and its amplifier. */
public record AquinoPeaks(Study study) implements Runnable {
    private static final int BLOCKS = 20_000;

    /** Selection leaves so steep a tail that few blocks place it. */
    private static final int SELECTED_BLOCKS = 3000;

    @Override
    public void run() {
        formula();
        amplifier();

        Map<String, PaprCurve> peaks = study.peaks(setup(Aquino.SUBCARRIERS, 1), BLOCKS, Aquino.UNSELECTED);
        Map<String, PaprCurve> between = study.peaks(setup(Aquino.SUBCARRIERS, 4), BLOCKS, Aquino.UNSELECTED);
        study.plotPeaks(
                "Figs. 4 and 15: PAPR without selection, 4× oversampled",
                between.values(),
                new PaprSweep(setup(Aquino.SUBCARRIERS, 4), study.many(BLOCKS)).theory());
        double gainDb = Study.gainDb(peaks, Aquino.WHT.label());
        double betweenDb = Study.gainDb(between, Aquino.WHT.label());
        study.claim(
                "Figs. 4, 24",
                "WHT has " + Study.paprBelow(2, Aquino.OFDM.label()) + ", at 1× or 4×",
                "by about 2 dB",
                Study.text("by %.1f dB at 1× and %.1f at 4×", gainDb, betweenDb),
                Math.max(gainDb, betweenDb) > 2 - Study.PAPR_TOLERANCE_DB);
        for (String permute : Aquino.PERMUTES) {
            Scheme scheme = Aquino.doubled(permute);
            // WHT's own gain is no more than the usual tolerance, so this goes by which of the two is nearer, where
            // blocks are many.
            double levelDb = Study.get(peaks, scheme.label()).levelDb(0.1);
            double ofdmDb = Study.get(peaks, Aquino.OFDM.label()).levelDb(0.1);
            double whtDb = Study.get(peaks, Aquino.WHT.label()).levelDb(0.1);
            study.claim(
                    "Fig. 15",
                    "DWHT (" + permute + ") has OFDM's PAPR, not WHT's",
                    "figure",
                    Study.text("%.2f dB at 1e-1 and 1×; OFDM %.2f, WHT %.2f", levelDb, ofdmDb, whtDb),
                    Math.abs(levelDb - ofdmDb) < Math.abs(levelDb - whtDb));
        }
        selection(peaks);
    }

    private IdealSetup setup(int subcarriers, int oversample) {
        return IdealSetup.linear(Aquino.profile(subcarriers, oversample), ChannelModel.AWGN, study.seed);
    }

    private void formula() {
        int[] sizes = {512, 1024, 2048};
        List<Curve> traces = new ArrayList<>();
        double[] measuredDb = new double[sizes.length];
        double[] formulaDb = new double[sizes.length];
        for (int n = 0; n < sizes.length; n++) {
            String label = "N = " + sizes[n];
            IdealSetup setup = setup(sizes[n], 4);
            List<Scheme> ofdm = List.of(Study.scheme(label, WaveformKind.OFDM, Aquino.MODULATION));
            PaprCurve curve = Study.get(study.peaks(setup, BLOCKS, ofdm), label);
            traces.add(curve.trace());
            Curve theory = new PaprSweep(setup, study.many(BLOCKS)).theory();
            traces.add(new Curve("eq. 11, " + label, Style.THEORY, theory.points()));
            measuredDb[n] = curve.levelDb(Study.RARE);
            formulaDb[n] = Theory.ofdmPaprDb(sizes[n], true, Study.RARE);
        }
        study.plots.add(PaprCurve.figure("Fig. 1: OFDM's PAPR, 4× oversampled").with(traces));
        study.claim(
                "Fig. 1",
                "Eq. 11 gives OFDM's PAPR for N = 512, 1024 and 2048",
                Study.decibels(formulaDb),
                Study.decibels(measuredDb) + " at 4×",
                Study.agree(measuredDb, formulaDb, Study.PAPR_TOLERANCE_DB));
    }

    /** Eq. 12, with p = 3 and x_sat = 0.3162. The figure only draws it, so there is nothing to judge. */
    private void amplifier() {
        double[] inputsDb = Study.range(-25, 1.0 / 32, 0);
        Samples x = new Samples(inputsDb.length);
        IntStream.range(0, inputsDb.length).forEach(n -> x.re[n] = (float) Decibels.toAmplitude(inputsDb[n]));
        new RappAmplifier(0.3162, 3).amplify(x, inputsDb.length);
        Curve rapp = Curve.of(
                "Rapp, p = 3", Style.LINE, inputsDb.length, n -> Point.of(inputsDb[n], Decibels.ofPower(x.power(n))));
        study.figure("Fig. 2: the amplifier", "input power, dB", "output power, dB")
                .with(rapp, Curve.theory("ideal", -25, 0, db -> db));
    }

    private void selection(Map<String, PaprCurve> plain) {
        List<Scheme> single = IntStream.of(4, 8, 12)
                .mapToObj(u -> Aquino.selected(u, "columns"))
                .toList();
        List<Scheme> pairs = Aquino.drawnPairs("columns");
        Map<String, PaprCurve> peaks = new LinkedHashMap<>(plain);
        peaks.putAll(study.peaks(
                setup(Aquino.SUBCARRIERS, 1),
                SELECTED_BLOCKS,
                Stream.concat(single.stream(), pairs.stream()).toList()));
        Function<Stream<Scheme>, List<PaprCurve>> withPlain =
                schemes -> Stream.concat(Stream.of(Aquino.OFDM, Aquino.WHT), schemes)
                        .map(scheme -> Study.get(peaks, scheme.label()))
                        .toList();
        study.plotPeaks("Fig. 9: PAPR of SLM-WHT, one sample a chip", withPlain.apply(single.stream()));
        study.plotPeaks("Fig. 20: PAPR of SLM-DWHT, one sample a chip", withPlain.apply(pairs.stream()));
        study.plotPeaks(
                "Fig. 24: PAPR of the family, one sample a chip",
                withPlain.apply(Stream.of(Aquino.doubled("rows"), single.get(1), pairs.get(3))));

        double[] singleDb = Study.valuesOf(single, scheme -> Study.paprDb(peaks, scheme.label()));
        double[] pairsDb = Study.valuesOf(pairs, scheme -> Study.paprDb(peaks, scheme.label()));
        double whtDb = Study.paprDb(peaks, Aquino.WHT.label());
        study.claim(
                "Fig. 9",
                "SLM-WHT's PAPR is below WHT's, and falls as U goes 4, 8, 12",
                "figure",
                Study.decibels(singleDb) + " at 1×; WHT " + Study.decibels(whtDb),
                whtDb > singleDb[0] && singleDb[0] > singleDb[1] && singleDb[1] > singleDb[2]);
        study.claim(
                "Fig. 20",
                "SLM-DWHT's PAPR follows PAPRmax = 8, and at 6 falls as U goes from 4 to 8",
                "figure",
                Study.decibels(pairsDb) + " at 1×; 8 is " + Study.decibels(Decibels.ofPower(8)),
                Math.abs(pairsDb[1] - Decibels.ofPower(8)) < Study.PAPR_TOLERANCE_DB && pairsDb[3] < pairsDb[2]);
        study.claim(
                "Fig. 24, Table IV",
                "SLM-DWHT (U = 8, PAPRmax = 6) has the lowest PAPR of all",
                "figure",
                Study.decibels(pairsDb[3]) + "; SLM-WHT (U = 8) " + Study.decibels(singleDb[1]),
                peaks.values().stream().allMatch(curve -> curve.levelDb(Study.RARE) >= pairsDb[3]));
    }
}
