package lowcrest.lab.papers.fonseca;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import lowcrest.coding.Modulation;
import lowcrest.dsp.Decibels;
import lowcrest.lab.curves.ErrorCurve;
import lowcrest.lab.papers.study.Study;
import lowcrest.lab.stats.Theory;
import lowcrest.modem.WaveformKind;
import lowcrest.report.Curve;

/** Figures 9 to 11: against uncoded symbols and Alamouti's code, at equal spectral efficiency. */
public record FonsecaRivals(Study study) implements Runnable {
    private static final List<String> MATRICES = List.of("2x8", "2x32", "2x128");

    /** Where there are errors enough to tell the curves apart. */
    private static final double[] JUDGED_DB = Study.range(10, 5, 20);

    /** What the variance under equation 7 gives away at R = 1/2, by having R above the line. */
    private static final double PRINTED_NOISE_DB = Decibels.ofPower(4);

    /** A rival's error rate, by formula. */
    private record Rival(String name, DoubleUnaryOperator ber) {
        static Rival uncoded(Modulation modulation) {
            return new Rival(
                    modulation.label(),
                    db -> Theory.berOnRayleigh(modulation, modulation.bits() * Decibels.toPower(db)));
        }

        static Rival alamouti(Modulation modulation) {
            return new Rival(
                    "Alamouti", db -> Theory.berOnTwoFades(modulation, modulation.bits() * Decibels.toPower(db)));
        }

        boolean losesTo(ErrorCurve curve, double db) {
            return curve.at(db).high() < ber.applyAsDouble(db);
        }

        boolean beats(ErrorCurve curve, double db) {
            return curve.at(db).low() > ber.applyAsDouble(db);
        }

        /** How the curve fares against this rival at each SNR. */
        String score(ErrorCurve curve, double... snrsDb) {
            Map<String, String> outcomes = Arrays.stream(snrsDb)
                    .boxed()
                    .collect(Collectors.groupingBy(
                            db -> losesTo(curve, db) ? "beats" : beats(curve, db) ? "loses to" : "ties with",
                            LinkedHashMap::new,
                            Collectors.mapping(db -> Study.text("%.0f", db), Collectors.joining(", "))));
            return outcomes.entrySet().stream()
                    .map(outcome -> outcome.getKey() + " " + name + " at " + outcome.getValue() + " dB")
                    .collect(Collectors.joining("; "));
        }
    }

    @Override
    public void run() {
        oneBit();
        twoBits();
        fourBits();
    }

    private void oneBit() {
        List<ErrorCurve> map = Fonseca.faded(study, MATRICES, "1/2", Modulation.QPSK, "map");
        List<ErrorCurve> mmse = Fonseca.faded(study, MATRICES, "1/2", Modulation.QPSK, "mmse");
        plot("Fig. 9: 1 bit/s/Hz", Modulation.BPSK, map, mmse);
        Rival plain = Rival.uncoded(Modulation.BPSK);
        Rival alamouti = Rival.alamouti(Modulation.BPSK);
        for (int n = 0; n < MATRICES.size(); n++) {
            ErrorCurve curve = map.get(n);
            study.claim(
                    "Fig. 9",
                    "At 1 bit/s/Hz it beats BPSK and Alamouti, judged from 10 to 20 dB: " + curve.label(),
                    "figure",
                    Study.text(
                            "%s; %s; at 15 dB, %s",
                            plain.score(curve, JUDGED_DB), alamouti.score(curve, JUDGED_DB), Study.rate(curve.at(15))),
                    Arrays.stream(JUDGED_DB).allMatch(db -> plain.losesTo(curve, db) && alamouti.losesTo(curve, db)));
        }
        Rival cheated = new Rival("Alamouti", db -> alamouti.ber.applyAsDouble(db - PRINTED_NOISE_DB));
        study.claim(
                "Eq. 7",
                "With the noise as printed, 6 dB too weak, 2x8 beats Alamouti too",
                "below 23 dB",
                cheated.score(map.get(0), JUDGED_DB) + " of true Eb/N0",
                Arrays.stream(JUDGED_DB).allMatch(db -> cheated.losesTo(map.get(0), db)));
    }

    private void twoBits() {

        Rival plain = Rival.uncoded(Modulation.QPSK);
        Rival alamouti = Rival.alamouti(Modulation.QPSK);
        for (ErrorCurve curve : bothRates("Fig. 10: 2 bit/s/Hz", Modulation.QAM16, Modulation.QPSK)) {
            study.claim(
                    "Fig. 10",
                    "At 2 bit/s/Hz and 15 dB it lies between QPSK and Alamouti: " + curve.label(),
                    "figure",
                    Study.text(
                            "%s; QPSK %.1e, Alamouti %.1e",
                            Study.rate(curve.at(15)), plain.ber.applyAsDouble(15), alamouti.ber.applyAsDouble(15)),
                    plain.losesTo(curve, 15) && alamouti.beats(curve, 15));
        }
    }

    private void fourBits() {

        Rival plain = Rival.uncoded(Modulation.QAM16);
        for (ErrorCurve curve : bothRates("Fig. 11: 4 bit/s/Hz", Modulation.QAM256, Modulation.QAM16)) {
            study.claim(
                    "Fig. 11",
                    "At 4 bit/s/Hz it beats 16-QAM only above 19 dB: " + curve.label(),
                    "19 dB",
                    plain.score(curve, 10, 15, 20, 25),
                    plain.beats(curve, 15) && plain.losesTo(curve, 20) && plain.losesTo(curve, 25));
        }
    }

    /** Plots one spectral efficiency at the rates 1/2 and 1, and returns the longest matrix's curve at each. */
    private List<ErrorCurve> bothRates(String title, Modulation atHalf, Modulation atFull) {
        List<ErrorCurve> half = Fonseca.faded(study, MATRICES, "1/2", atHalf, "map");
        List<ErrorCurve> full = Fonseca.faded(study, MATRICES, "1", atFull, "map");
        plot(title, atFull, half, full);
        return List.of(half.get(2), full.get(2));
    }

    private void plot(String title, Modulation modulation, List<ErrorCurve> first, List<ErrorCurve> second) {
        List<ErrorCurve> curves = new ArrayList<>(first);
        curves.addAll(second);
        curves.addAll(Fonseca.faded(study, List.of(Study.scheme(modulation.label(), WaveformKind.OFDM, modulation))));
        curves.add(new Alamouti(study, modulation).curve(Fonseca.EBN0S_DB));
        Curve[] formulas = Stream.of(Rival.uncoded(modulation), Rival.alamouti(modulation))
                .map(rival -> Curve.theory(rival.name + ", theory", 0, 25, rival.ber))
                .toArray(Curve[]::new);
        study.plotErrors(title, "Eb/N0, dB", "bit error rate", curves, formulas);
    }
}
