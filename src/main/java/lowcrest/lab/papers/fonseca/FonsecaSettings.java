package lowcrest.lab.papers.fonseca;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import lowcrest.channel.ChannelModel;
import lowcrest.coding.Modulation;
import lowcrest.dsp.Decibels;
import lowcrest.lab.curves.ErrorCurve;
import lowcrest.lab.papers.study.Study;
import lowcrest.lab.stats.Proportion;
import lowcrest.lab.stats.Theory;
import lowcrest.modem.Scheme;

/** Figures 7 and 8: what the rate, the constellation and the matrix do; and that nothing is gained on AWGN. */
public record FonsecaSettings(Study study) implements Runnable {
    private static final double COMPARED_DB = 15;
    private static final double AWGN_DB = 6;

    @Override
    public void run() {
        judgeAwgn();
        judgeRates();
        judgeMatrices();
    }

    private void judgeAwgn() {
        List<Scheme> decoders = Stream.of("map", "mmse")
                .map(decoder -> Fonseca.scheme("2x32", "1/2", Modulation.QPSK, decoder))
                .toList();
        List<ErrorCurve> curves = Fonseca.errors(study, ChannelModel.AWGN, decoders, AWGN_DB);
        double uncoded = Theory.berOnAwgn(Modulation.BPSK, Decibels.toPower(AWGN_DB));
        Proportion map = curves.get(0).at(AWGN_DB);
        Proportion mmse = curves.get(1).at(AWGN_DB);
        study.claim(
                "Section I",
                Study.text("There is no coding gain on AWGN: 2x32, R = 1/2, at %.0f dB", AWGN_DB),
                "none",
                Study.text("MAP %s, MMSE %s; BPSK %.1e", Study.rate(map), Study.rate(mmse), uncoded),
                Math.min(map.low(), mmse.low()) * Study.RATE_TOLERANCE > uncoded);
    }

    private void judgeRates() {
        List<Scheme> schemes = new ArrayList<>(atRate("1", Modulation.BPSK, Modulation.QPSK, Modulation.QAM16));
        schemes.addAll(atRate("1/2", Modulation.QPSK, Modulation.QAM16, Modulation.QAM256));
        schemes.addAll(atRate("1/4", Modulation.QAM16, Modulation.QAM256));
        List<ErrorCurve> curves = Fonseca.faded(study, schemes);
        study.plotErrors("Fig. 7: the matrix 4x16", "Eb/N0, dB", "bit error rate", curves);
        falls("Fig. 7", "Lower rates err less: R = 1, 1/2, 1/4 at nb = 4", curves, 2, 4, 6);
        falls("Fig. 7", "Fewer bits a symbol err less: nb = 8, 4, 2 at R = 1/2", curves, 5, 4, 3);
        falls("Fig. 7", "At 1 bit/s/Hz nb = 2 is best: nb = 4, 1, 2", curves, 6, 0, 3);
    }

    private static List<Scheme> atRate(String rate, Modulation... modulations) {
        return Stream.of(modulations)
                .map(modulation -> Fonseca.scheme("4x16", rate, modulation, "map"))
                .toList();
    }

    private void judgeMatrices() {
        List<String> matrices = List.of("2x8", "2x32", "2x128", "4x16", "4x64", "4x256");
        List<ErrorCurve> curves = Fonseca.faded(study, matrices, "1/4", Modulation.QAM16, "map");
        study.plotErrors("Fig. 8: six matrices at R = 1/4, nb = 4", "Eb/N0, dB", "bit error rate", curves);
        falls("Fig. 8", "A higher genus errs less: 2x8, 2x32, 2x128", curves, 0, 1, 2);
        falls("Fig. 8", "A higher rank errs less: 2x8, 4x16", curves, 0, 3);
    }

    /** Claims that each of the curves named errs less than the one before. */
    private void falls(String source, String claim, List<ErrorCurve> curves, int... order) {
        List<Proportion> rates = Arrays.stream(order)
                .mapToObj(n -> curves.get(n).at(COMPARED_DB))
                .toList();
        study.claim(
                source,
                Study.text("%s, at %.0f dB", claim, COMPARED_DB),
                "figure",
                rates.stream().map(Study::rate).collect(Collectors.joining(", ")),
                Study.isFalling(rates));
    }
}
