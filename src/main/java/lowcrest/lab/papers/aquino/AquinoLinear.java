package lowcrest.lab.papers.aquino;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Stream;
import lowcrest.channel.ChannelModel;
import lowcrest.dsp.Decibels;
import lowcrest.dsp.meter.Bisection;
import lowcrest.lab.curves.BitErrorSweep;
import lowcrest.lab.curves.ErrorCurve;
import lowcrest.lab.curves.IdealSetup;
import lowcrest.lab.papers.study.Study;
import lowcrest.lab.stats.Theory;
import lowcrest.modem.Scheme;
import lowcrest.modem.drive.DriveSettings;
import lowcrest.report.Curve;
import lowcrest.waveform.Equalizer;

/** Symbol errors with no amplifier, against eq. 24. */
public record AquinoLinear(Study study) implements Runnable {
    private static final List<Scheme> FAMILY = List.of(
            Aquino.WHT, Aquino.selected(4, "columns"), Aquino.selected(8, "columns"), Aquino.doubled("columns"));
    private static final double COMPARED_SER = 1e-3;
    private static final double SPREAD_SER = 1e-5;

    /** One channel's measured curves, and the formulas for its symbol error rate against the SNR in decibels. */
    private record Result(
            String name, Map<String, ErrorCurve> curves, DoubleUnaryOperator spread, DoubleUnaryOperator ofdm) {}

    @Override
    public void run() {
        List<Result> results =
                List.of(on("EPA", ChannelModel.EPA), on("EVA", ChannelModel.EVA), on("ETU", ChannelModel.ETU));
        plot("Fig. 5: OFDM and WHT", results, Aquino.OFDM, Aquino.WHT);
        plot("Fig. 10: SLM-WHT", results, FAMILY.get(1), FAMILY.get(2));
        plot("Fig. 16: DWHT", results, FAMILY.get(3));
        agrees("Fig. 5", FAMILY.get(0), results);
        agrees("Fig. 10", FAMILY.get(1), results);
        agrees("Fig. 10", FAMILY.get(2), results);
        agrees("Fig. 16", FAMILY.get(3), results);
        double spreadDb = spanDb(results.stream().map(Result::spread));
        double ofdmDb = spanDb(results.stream().map(Result::ofdm));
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

    private Result on(String name, ChannelModel channel) {
        IdealSetup setup = Aquino.setup(DriveSettings.LINEAR, channel, study.seed);
        double[] gains = setup.gains();
        // Eq. 23, the gain that zero forcing leaves to every symbol.
        double spreadGain =
                1 / Arrays.stream(gains).map(gain -> 1 / gain).average().orElseThrow();
        DoubleUnaryOperator spread = db -> Theory.serOnAwgn(Aquino.MODULATION, spreadGain * Decibels.toPower(db));
        DoubleUnaryOperator ofdm = db -> Arrays.stream(gains)
                .map(gain -> Theory.serOnAwgn(Aquino.MODULATION, gain * Decibels.toPower(db)))
                .average()
                .orElseThrow();
        BitErrorSweep sweep = study.uncoded(setup, Equalizer.ZF, 30, 2_000_000);
        Map<String, ErrorCurve> curves = study.symbolErrors(sweep, FAMILY, around(spread));
        curves.putAll(study.symbolErrors(sweep, List.of(Aquino.OFDM), Study.range(10, 5, 45)));
        return new Result(name, curves, spread, ofdm);
    }

    private static double[] around(DoubleUnaryOperator theory) {
        double endDb = Math.floor(snrDb(theory, SPREAD_SER));
        return Study.range(endDb - 10, 2, endDb);
    }

    private void plot(String title, List<Result> results, Scheme... schemes) {
        List<ErrorCurve> curves = new ArrayList<>();
        Curve[] formulas = new Curve[results.size()];
        for (int n = 0; n < formulas.length; n++) {
            Result result = results.get(n);
            for (Scheme scheme : schemes) {
                curves.add(Study.get(result.curves, scheme.label()).named(result.name + ": " + scheme.label()));
            }
            double[] snrsDb = around(result.spread);
            formulas[n] =
                    Curve.theory(result.name + ": eq. 24", snrsDb[0], snrsDb[snrsDb.length - 1] + 1, result.spread);
        }
        study.plotErrors(title + " on fixed linear channels, zero forcing", "symbol error rate", curves, formulas);
    }

    private void agrees(String source, Scheme scheme, List<Result> results) {
        double[] formulaDb = Study.valuesOf(results, result -> snrDb(result.spread, COMPARED_SER));
        double[] measuredDb = Study.valuesOf(
                results, result -> Study.get(result.curves, scheme.label()).crossingDb(COMPARED_SER, 2));
        study.claim(
                source,
                "Eq. 24 gives the SNR for a SER of 1e-3 on EPA, EVA and ETU: " + scheme.label(),
                Study.decibels(formulaDb),
                Study.decibels(measuredDb),
                Study.agree(measuredDb, formulaDb, Study.SNR_TOLERANCE_DB));
    }

    private static double spanDb(Stream<DoubleUnaryOperator> theory) {
        DoubleSummaryStatistics snrsDb =
                theory.mapToDouble(ser -> snrDb(ser, SPREAD_SER)).summaryStatistics();
        return snrsDb.getMax() - snrsDb.getMin();
    }

    private static double snrDb(DoubleUnaryOperator ser, double target) {
        return Bisection.crossing(ser, target, 0, 100, 0.01);
    }
}
