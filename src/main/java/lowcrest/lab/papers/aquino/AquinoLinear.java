package lowcrest.lab.papers.aquino;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import lowcrest.channel.ChannelModel;
import lowcrest.dsp.Decibels;
import lowcrest.dsp.meter.Bisection;
import lowcrest.lab.curves.BitErrorSweep;
import lowcrest.lab.curves.ErrorCurve;
import lowcrest.lab.curves.IdealSetup;
import lowcrest.lab.papers.study.Study;
import lowcrest.lab.stats.Theory;
import lowcrest.modem.Scheme;
import lowcrest.report.Curve;
import lowcrest.waveform.Equalizer;

/** Symbol errors with no amplifier, against eq. 24. */
public record AquinoLinear(Study study) implements Runnable {
    private static final List<String> NAMES = List.of("EPA", "EVA", "ETU");
    private static final List<ChannelModel> CHANNELS = List.of(ChannelModel.EPA, ChannelModel.EVA, ChannelModel.ETU);
    private static final double COMPARED_SER = 1e-3;
    private static final double SPREAD_SER = 1e-5;

    @Override
    public void run() {
        List<DoubleUnaryOperator> spreadTheory = new ArrayList<>();
        List<DoubleUnaryOperator> ofdmTheory = new ArrayList<>();
        List<Scheme> family = List.of(
                Aquino.WHT,
                Aquino.selected(4, "columns", 1),
                Aquino.selected(8, "columns", 1),
                Aquino.doubled("columns"));
        List<Map<String, ErrorCurve>> results = new ArrayList<>();
        for (int n = 0; n < CHANNELS.size(); n++) {
            IdealSetup setup = Aquino.setup(CHANNELS.get(n), study.seed);
            double[] gains = setup.gains();
            // Eq. 23, the gain that zero forcing leaves to every symbol.
            double spreadGain =
                    1 / Arrays.stream(gains).map(gain -> 1 / gain).average().orElseThrow();
            spreadTheory.add(db -> Theory.serOnAwgn(Aquino.MODULATION, spreadGain * Decibels.toPower(db)));
            ofdmTheory.add(db -> Arrays.stream(gains)
                    .map(gain -> Theory.serOnAwgn(Aquino.MODULATION, gain * Decibels.toPower(db)))
                    .average()
                    .orElseThrow());
            Map<String, ErrorCurve> curves = errors(setup, family, around(spreadTheory.get(n)));
            curves.putAll(errors(setup, List.of(Aquino.OFDM), Study.range(10, 5, 45)));
            results.add(curves);
        }
        plot("Fig. 5: OFDM and WHT", results, spreadTheory, Aquino.OFDM, Aquino.WHT);
        plot("Fig. 10: SLM-WHT", results, spreadTheory, family.get(1), family.get(2));
        plot("Fig. 16: DWHT", results, spreadTheory, family.get(3));
        agrees("Fig. 5", family.get(0), results, spreadTheory);
        agrees("Fig. 10", family.get(1), results, spreadTheory);
        agrees("Fig. 10", family.get(2), results, spreadTheory);
        agrees("Fig. 16", family.get(3), results, spreadTheory);

        double spreadDb = spreadDb(spreadTheory);
        double ofdmDb = spreadDb(ofdmTheory);
        String measured = Study.text("%.1f and %.1f dB apart, by the formulas", spreadDb, ofdmDb);
        study.claim(
                "Fig. 5",
                "At a SER of 1e-5 the three channels lie closer for WHT than for OFDM",
                "figure",
                measured,
                spreadDb < ofdmDb);
        study.claim(
                "Fig. 5",
                "There they lie 7 dB apart for WHT and 13 dB for OFDM, each ± "
                        + Study.decibels(Study.SNR_TOLERANCE_DB),
                "7 and 13 dB apart",
                measured,
                Math.abs(spreadDb - 7) < Study.SNR_TOLERANCE_DB && Math.abs(ofdmDb - 13) < Study.SNR_TOLERANCE_DB);
    }

    private Map<String, ErrorCurve> errors(IdealSetup setup, List<Scheme> schemes, double[] snrsDb) {
        return study.errors(
                BitErrorSweep.uncoded(setup, Equalizer.ZF, 30, 2_000_000),
                schemes,
                snrsDb,
                BitErrorSweep.Point::symbols);
    }

    private static double[] around(DoubleUnaryOperator theory) {
        double endDb = Math.floor(snrDb(theory, SPREAD_SER));
        return Study.range(endDb - 10, 2, endDb);
    }

    private void plot(
            String title, List<Map<String, ErrorCurve>> results, List<DoubleUnaryOperator> theory, Scheme... schemes) {
        List<ErrorCurve> curves = new ArrayList<>();
        Curve[] formulas = new Curve[NAMES.size()];
        for (int n = 0; n < NAMES.size(); n++) {
            for (Scheme scheme : schemes) {
                curves.add(new ErrorCurve(
                        NAMES.get(n) + ": " + scheme.label(),
                        Study.get(results.get(n), scheme.label()).points()));
            }
            double[] snrsDb = around(theory.get(n));
            formulas[n] =
                    Curve.theory(NAMES.get(n) + ": eq. 24", snrsDb[0], snrsDb[snrsDb.length - 1] + 1, theory.get(n));
        }
        study.plotErrors(title + " on fixed linear channels, zero forcing", "symbol error rate", curves, formulas);
    }

    private void agrees(
            String source, Scheme scheme, List<Map<String, ErrorCurve>> results, List<DoubleUnaryOperator> theory) {
        double[] formulaDb =
                theory.stream().mapToDouble(ser -> snrDb(ser, COMPARED_SER)).toArray();
        double[] measuredDb = results.stream()
                .mapToDouble(curves -> Study.get(curves, scheme.label()).crossingDb(COMPARED_SER, 2))
                .toArray();
        study.claim(
                source,
                "Eq. 24 gives the SNR for a SER of 1e-3 on EPA, EVA and ETU: " + scheme.label(),
                Study.decibels(formulaDb),
                Study.decibels(measuredDb),
                IntStream.range(0, formulaDb.length)
                        .allMatch(n -> Math.abs(measuredDb[n] - formulaDb[n]) < Study.SNR_TOLERANCE_DB));
    }

    private static double spreadDb(List<DoubleUnaryOperator> theory) {
        DoubleSummaryStatistics snrsDb =
                theory.stream().mapToDouble(ser -> snrDb(ser, SPREAD_SER)).summaryStatistics();
        return snrsDb.getMax() - snrsDb.getMin();
    }

    private static double snrDb(DoubleUnaryOperator ser, double target) {
        return Bisection.crossing(ser, target, 0, 100, 0.01);
    }
}
