package lowcrest.lab.papers.chafii;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import lowcrest.channel.ChannelModel;
import lowcrest.coding.Modulation;
import lowcrest.lab.curves.BandPlan;
import lowcrest.lab.curves.ErrorCurve;
import lowcrest.lab.curves.IdealSetup;
import lowcrest.lab.curves.PaprCurve;
import lowcrest.lab.papers.study.Study;
import lowcrest.modem.Scheme;
import lowcrest.modem.WaveformKind;
import lowcrest.report.Curve;
import lowcrest.waveform.Equalizer;

/** Section V: the fixed channel of Table I, with 64 subcarriers and QPSK. */
public record ChafiiExample(Study study) implements Runnable {
    private static final int SUBCARRIERS = 64;
    private static final double ALPHA_DB = -10.45;
    private static final List<Double> BETAS_DB = List.of(Chafii.INFINITE, 2.63, 0.0);
    private static final List<String> LABELS = List.of("AWPM, β0 = ∞", "AWPM, β0 = 2.63", "AWPM, β0 = 0");
    private static final String WAVELETS = "Wavelet-OFDM";
    private static final String PLAIN_SC_FDE = "SC-FDE, no roll-off";
    private static final String WPM = "WPM";

    /** Equations 13 to 15, in the paper's order, which is the DFT's. */
    private static final List<String> PARTITIONS = List.of(
            "16 4 2 2 8 8 8 16",
            "16 4 2 2 4 4 1 1 1 1 1 1 1 1 8 16",
            "16 4 2 1 1 1 1 1 1 1 1 1 1 1 1 1 1 1 1 1 1 8 16");

    @Override
    public void run() {
        partitions();
        List<Scheme> schemes = new ArrayList<>(List.of(
                Chafii.ofdm(Modulation.QPSK),
                Chafii.singleCarrier(Modulation.QPSK),
                Study.scheme(PLAIN_SC_FDE, WaveformKind.SC_FDE, Modulation.QPSK),
                Study.scheme(WAVELETS, WaveformKind.WAVELET_OFDM, Modulation.QPSK),
                Study.scheme(WPM, WaveformKind.WPM, Modulation.QPSK)));
        for (boolean real : List.of(true, false)) {
            IntStream.range(0, LABELS.size()).forEach(n -> schemes.add(awpm(n, real)));
        }
        Map<String, PaprCurve> peaks = study.peaks(setup(), 200_000, schemes);
        Map<String, ErrorCurve> errors = study.bitErrors(
                study.uncoded(setup(), Equalizer.ZF, 5000, 2_000_000), schemes, Study.range(0, 2.5, 55));
        study.plotPeaks("Fig. 11: PAPR on the Table I channel, one sample a chip", peaks.values());
        study.plotErrors("Fig. 12: errors on the Table I channel, zero forcing", "bit error rate", errors.values());
        thresholds(peaks, errors);
        baselines(peaks, errors);
    }

    private IdealSetup setup() {
        return IdealSetup.linear(Chafii.profile(SUBCARRIERS, 1), ChannelModel.CHAFII, study.seed);
    }

    private static Scheme awpm(int example, boolean real) {
        String label = real ? LABELS.get(example) : Chafii.oneSided(LABELS.get(example));
        return Chafii.awpm(label, Modulation.QPSK, ALPHA_DB, BETAS_DB.get(example), real);
    }

    private void partitions() {
        List<BandPlan> plans = IntStream.range(0, LABELS.size())
                .mapToObj(n -> BandPlan.of(setup(), awpm(n, true).waveform()))
                .toList();
        BandPlan first = plans.get(0);
        IntSummaryStatistics attenuated = IntStream.rangeClosed(1, SUBCARRIERS)
                .filter(k -> first.gainsDb().get((k - 1 + SUBCARRIERS / 2) % SUBCARRIERS) < ALPHA_DB)
                .summaryStatistics();
        study.claim(
                "Fig. 9",
                "The subcarriers under α = −10.45 dB, counted from 1 in DFT order",
                "23 to 40",
                attenuated.getMin() + " to " + attenuated.getMax() + ", with the gains divided by the best one",
                attenuated.getMin() == 23 && attenuated.getMax() == 40 && attenuated.getCount() == 18);
        List<Curve> widths = new ArrayList<>();
        for (int n = 0; n < plans.size(); n++) {
            widths.add(plans.get(n).widthTrace(LABELS.get(n)));
            String measured = plans.get(n).leaves().stream()
                    .sorted(Comparator.comparingInt(leaf -> leaf.first() ^ (SUBCARRIERS / 2)))
                    .map(leaf -> String.valueOf(leaf.width()))
                    .collect(Collectors.joining(" "));
            study.claim(
                    "Fig. 10, eq. " + (13 + n),
                    "The leaves of " + LABELS.get(n) + ", in DFT order",
                    PARTITIONS.get(n),
                    measured,
                    measured.equals(PARTITIONS.get(n)));
        }
        double ideal = BandPlan.of(setup(), awpm(0, false).waveform()).inBand();
        study.claim(
                "Fig. 6",
                "A node of the tree has most of its energy in its own band",
                "assumed",
                Study.text(
                        "%.0f%% of the energy does; %.0f%% with one-sided packets", 100 * first.inBand(), 100 * ideal),
                first.inBand() > 0.5);
        study.plots.add(
                first.gainPlot("Fig. 9: the Table I channel, with the leaves for β0 = ∞", OptionalDouble.of(ALPHA_DB)));
        study.plots.add(BandPlan.widthPlot("Fig. 10: the three partitions", widths));
    }

    private void thresholds(Map<String, PaprCurve> peaks, Map<String, ErrorCurve> errors) {
        double[] paprsDb = Study.valuesOf(LABELS, label -> Study.paprDb(peaks, label));
        double singleDb = Study.paprDb(peaks, Chafii.SC_FDE);
        double ofdmDb = Study.paprDb(peaks, Chafii.OFDM);
        study.claim(
                "Fig. 11",
                "Of β0 = ∞, 2.63 and 0, the first has the lowest PAPR, and all lie between SC-FDE and OFDM",
                "figure",
                Study.decibels(paprsDb) + " (one-sided " + oneSided(label -> Study.paprDb(peaks, label))
                        + "); SC-FDE and OFDM " + Study.decibels(singleDb, ofdmDb),
                singleDb < paprsDb[0]
                        && paprsDb[0] < Math.min(paprsDb[1], paprsDb[2])
                        && Math.max(paprsDb[1], paprsDb[2]) < ofdmDb);
        double[] snrsDb = Study.valuesOf(LABELS, label -> Chafii.snrDb(errors, label));
        study.claim(
                "Fig. 12",
                "Of those three, the first needs the most SNR for a BER of 1e-2, and the other two the same",
                "figure",
                Study.decibels(snrsDb) + " (one-sided " + oneSided(label -> Chafii.snrDb(errors, label)) + ")",
                snrsDb[0] > Math.max(snrsDb[1], snrsDb[2]) && Math.abs(snrsDb[1] - snrsDb[2]) < Study.SNR_TOLERANCE_DB);
    }

    private void baselines(Map<String, PaprCurve> peaks, Map<String, ErrorCurve> errors) {
        double ofdmDb = Chafii.snrDb(errors, Chafii.OFDM);
        // The paper's has the roll-off, which sends the band's edge twice, and that is where this channel fades.
        for (String single : List.of(PLAIN_SC_FDE, Chafii.SC_FDE)) {
            double singleDb = Chafii.snrDb(errors, single);
            study.claim(
                    "Fig. 12",
                    single + ", needs more SNR than OFDM for a BER of 1e-2",
                    "figure, with roll-off 0.2",
                    Study.text("%.1f dB; OFDM %.1f", singleDb, ofdmDb),
                    singleDb > ofdmDb);
        }
        String best = LABELS.get(1);
        double gainDb = Study.paprDb(peaks, WPM) - Study.paprDb(peaks, best);
        double lossDb = Chafii.snrDb(errors, best) - Chafii.snrDb(errors, WPM);
        study.claim(
                "Figs. 11, 12",
                "AWPM (β0 = 2.63) has " + Study.paprBelow(1.2, WPM) + ", and needs no more SNR",
                "by up to 1.2 dB",
                Study.text("by %.1f dB, needing %+.1f dB of SNR", gainDb, lossDb),
                gainDb > 1.2 - Study.PAPR_TOLERANCE_DB && lossDb < Study.SNR_TOLERANCE_DB);
        gainDb = Study.paprDb(peaks, WAVELETS) - Study.paprDb(peaks, best);
        lossDb = Chafii.snrDb(errors, best) - Chafii.snrDb(errors, WAVELETS);
        study.claim(
                "Figs. 11, 12",
                "AWPM (β0 = 2.63) has a lower BER than Wavelet-OFDM, at almost the same PAPR",
                "figure",
                Study.text("it needs %+.1f dB of SNR, at %+.1f dB of PAPR", lossDb, -gainDb),
                lossDb < 0 && gainDb > -Study.PAPR_TOLERANCE_DB);
    }

    private static String oneSided(ToDoubleFunction<String> measure) {
        return Study.decibels(Study.valuesOf(LABELS, label -> measure.applyAsDouble(Chafii.oneSided(label))));
    }
}
