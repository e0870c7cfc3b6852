package lowcrest.lab.papers.chafii;

import java.util.Map;
import lowcrest.coding.Modulation;
import lowcrest.lab.curves.ErrorCurve;
import lowcrest.lab.papers.study.Study;
import lowcrest.modem.Scheme;
import lowcrest.modem.WaveformKind;
import lowcrest.waveform.Profile;

/**
 * What the experiments of Chafii et al. share. The paper's claims are judged on its own construction, with real Meyer filters
 * and zero forcing. The link's one-sided packets are measured beside it.
 */
final class Chafii {
    static final String OFDM = "OFDM";
    static final String SC_FDE = "SC-FDE, roll-off 0.2";
    static final double INFINITE = Double.POSITIVE_INFINITY;

    /** Where the paper compares SNRs. */
    static final double BER = 1e-2;

    private static final double SPACING_HZ = 15e3;

    private Chafii() {}

    /** Table II: 15 kHz between subcarriers, and a prefix of a quarter. */
    static Profile profile(int subcarriers, int oversample) {
        return new Profile(subcarriers, subcarriers / 4, 0, oversample, SPACING_HZ * subcarriers * oversample);
    }

    static Scheme ofdm(Modulation modulation) {
        return Study.scheme(OFDM, WaveformKind.OFDM, modulation);
    }

    static Scheme singleCarrier(Modulation modulation) {
        return Study.scheme(SC_FDE, WaveformKind.SC_FDE, modulation, Map.of("rolloff", 0.2));
    }

    /** Returns AWPM with the paper's real filters, or else with the link's one-sided ones. */
    static Scheme awpm(String label, Modulation modulation, double alphaDb, double beta0Db, boolean real) {
        Map<String, ?> settings = Map.of("alpha", alphaDb, "beta0", beta0Db, "filters", real ? "real" : "one-sided");
        return Study.scheme(label, WaveformKind.AWPM, modulation, settings);
    }

    static String oneSided(String label) {
        return label + ", one-sided";
    }

    static double snrDb(Map<String, ErrorCurve> curves, String label) {
        return Study.get(curves, label).crossingDb(BER, 5);
    }
}
