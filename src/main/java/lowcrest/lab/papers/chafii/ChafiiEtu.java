package lowcrest.lab.papers.chafii;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import lowcrest.channel.ChannelModel;
import lowcrest.coding.Modulation;
import lowcrest.dsp.Decibels;
import lowcrest.lab.curves.ErrorCurve;
import lowcrest.lab.curves.IdealSetup;
import lowcrest.lab.curves.PaprCurve;
import lowcrest.lab.papers.study.Study;
import lowcrest.lab.stats.Theory;
import lowcrest.modem.Scheme;
import lowcrest.report.Curve;
import lowcrest.report.Figure.Point;
import lowcrest.report.Figure.Style;
import lowcrest.waveform.Equalizer;

/** Sections VI-A and VI-B: Rayleigh-faded ETU, with the 128 subcarriers of Table II. */
public record ChafiiEtu(Study study) implements Runnable {
    private static final String AWPM = "AWPM";
    private static final List<Double> ALPHAS_DB = List.of(-14.0, -8.0, -4.4, -2.0);

    @Override
    public void run() {
        Map<String, PaprCurve> sparse = gains(Modulation.QPSK, 1.2, 1.5);
        Map<String, PaprCurve> dense = gains(Modulation.QAM16, 1, 2);
        double[] changesDb = Stream.of(Chafii.OFDM, AWPM, Chafii.SC_FDE)
                .mapToDouble(label -> Study.paprDb(dense, label) - Study.paprDb(sparse, label))
                .toArray();
        study.claim(
                "Fig. 13",
                "From QPSK to 16-QAM, OFDM's PAPR stays, and AWPM's moves less than SC-FDE's",
                "figure",
                "they move by " + Study.decibels(changesDb) + " at 4×",
                Math.abs(changesDb[0]) < Study.PAPR_TOLERANCE_DB && Math.abs(changesDb[1]) < changesDb[2]);
        tradeOff();
    }

    private IdealSetup setup(int oversample) {
        return IdealSetup.linear(Chafii.profile(128, oversample), ChannelModel.ETU, study.seed);
    }

    /** Twice oversampled, because the paths lie between the chips. */
    private Map<String, ErrorCurve> errors(List<Scheme> schemes, double[] snrsDb) {
        return study.bitErrors(study.uncoded(setup(2), Equalizer.ZF, 8000, 8_000_000), schemes, snrsDb);
    }

    /** Judges AWPM's gain in PAPR and loss in SNR for one modulation, and returns the PAPR curves at 4×. */
    private Map<String, PaprCurve> gains(Modulation modulation, double publishedGainDb, double publishedLossDb) {
        String ours = Chafii.oneSided(AWPM);
        List<Scheme> schemes = List.of(
                Chafii.ofdm(modulation),
                Chafii.singleCarrier(modulation),
                Chafii.awpm(AWPM, modulation, -14, Chafii.INFINITE, true),
                Chafii.awpm(ours, modulation, -14, Chafii.INFINITE, false));
        Map<String, PaprCurve> chips = study.peaks(setup(1), 100_000, schemes);
        Map<String, PaprCurve> peaks = study.peaks(setup(4), 100_000, schemes);
        Map<String, ErrorCurve> errors = errors(schemes, Study.range(0, 5, 35));
        String name = modulation == Modulation.QPSK ? "QPSK" : "16-QAM";
        study.plotPeaks("Fig. 13: PAPR on ETU, " + name + ", 4× oversampled", peaks.values());
        study.plotErrors(
                "Fig. 14: errors on ETU, " + name + ", zero forcing",
                "bit error rate",
                errors.values(),
                Curve.theory("OFDM in theory", 0, 35, db -> Theory.berOnRayleigh(modulation, Decibels.toPower(db))));

        double chipsDb = Study.gainDb(chips, AWPM);
        double peaksDb = Study.gainDb(peaks, AWPM);
        study.claim(
                "Fig. 13",
                "On ETU with " + name + ", AWPM (α = −14, β0 = ∞) has " + Study.paprBelow(publishedGainDb, Chafii.OFDM)
                        + ", at 1× or 4×",
                "by " + Study.decibels(publishedGainDb),
                Study.text(
                        "by %.1f dB at 1× and %.1f at 4× (one-sided %.1f and %.1f)",
                        chipsDb, peaksDb, Study.gainDb(chips, ours), Study.gainDb(peaks, ours)),
                Math.max(chipsDb, peaksDb) > publishedGainDb - Study.PAPR_TOLERANCE_DB);
        double ofdmDb = Chafii.snrDb(errors, Chafii.OFDM);
        double lossDb = Chafii.snrDb(errors, AWPM) - ofdmDb;
        study.claim(
                "Fig. 14",
                Study.text(
                        "With %s it needs %.1f ± %.1f dB more SNR than OFDM for a BER of 1e-2",
                        name, publishedLossDb, Study.SNR_TOLERANCE_DB),
                "by " + Study.decibels(publishedLossDb),
                Study.text(
                        "by %.1f dB (one-sided %.1f), over OFDM's %.1f dB",
                        lossDb, Chafii.snrDb(errors, ours) - ofdmDb, ofdmDb),
                Math.abs(lossDb - publishedLossDb) < Study.SNR_TOLERANCE_DB);
        return peaks;
    }

    private void tradeOff() {
        List<Scheme> schemes =
                new ArrayList<>(List.of(Chafii.singleCarrier(Modulation.QAM16), Chafii.ofdm(Modulation.QAM16)));
        List<String> real =
                ALPHAS_DB.stream().map(alphaDb -> "AWPM, α = " + alphaDb).toList();
        List<String> ours = real.stream().map(Chafii::oneSided).toList();
        for (int n = 0; n < real.size(); n++) {
            schemes.add(Chafii.awpm(real.get(n), Modulation.QAM16, ALPHAS_DB.get(n), 0, true));
            schemes.add(Chafii.awpm(ours.get(n), Modulation.QAM16, ALPHAS_DB.get(n), 0, false));
        }
        Map<String, PaprCurve> peaks = study.peaks(setup(4), 50_000, schemes);
        Map<String, ErrorCurve> errors = errors(schemes, Study.range(20, 4, 28));
        Function<String, Point> point = label -> Point.of(Chafii.snrDb(errors, label), Study.paprDb(peaks, label));
        Point single = point.apply(Chafii.SC_FDE);
        Point ofdm = point.apply(Chafii.OFDM);
        List<Point> papers = real.stream().map(point).toList();
        List<Point> links = ours.stream().map(point).toList();
        study.figure(
                        "Fig. 15: the trade on ETU with 16-QAM; α = −14, −8, −4.4 and −2 dB from the lowest PAPR up",
                        "Es/N0 for a BER of 1e-2, dB",
                        "PAPR at 1e-3, 4× oversampled, dB")
                .with(
                        new Curve(AWPM, Style.MEASURED, papers),
                        new Curve(Chafii.oneSided(AWPM), Style.MEASURED, links),
                        new Curve(Chafii.OFDM, Style.MARKS, List.of(ofdm)),
                        new Curve(Chafii.SC_FDE, Style.MARKS, List.of(single)));
        between("PAPR", Point::y, papers, links, List.of(single, ofdm), Study.PAPR_TOLERANCE_DB);
        between("SNR", Point::x, papers, links, List.of(single, ofdm), Study.SNR_TOLERANCE_DB);
    }

    /** Claims that each of the paper's points lies between the two ends, to within a tolerance. */
    private void between(
            String what,
            ToDoubleFunction<Point> axis,
            List<Point> papers,
            List<Point> links,
            List<Point> ends,
            double slackDb) {
        double[] endsDb = Study.valuesOf(ends, axis);
        double[] papersDb = Study.valuesOf(papers, axis);
        double lowDb = Math.min(endsDb[0], endsDb[1]) - slackDb;
        double highDb = Math.max(endsDb[0], endsDb[1]) + slackDb;
        study.claim(
                "Fig. 15",
                "For α = −14, −8, −4.4 and −2 dB, AWPM's " + what + " lies between SC-FDE's and OFDM's",
                "figure",
                Study.decibels(papersDb) + " (one-sided " + Study.decibels(Study.valuesOf(links, axis))
                        + "); SC-FDE and OFDM " + Study.decibels(endsDb),
                Arrays.stream(papersDb).allMatch(db -> db > lowDb && db < highDb));
    }
}
