package lowcrest.lab.papers.aquino;

import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import lowcrest.channel.ChannelModel;
import lowcrest.coding.Modulation;
import lowcrest.dsp.Decibels;
import lowcrest.dsp.Samples;
import lowcrest.lab.curves.IdealSetup;
import lowcrest.lab.papers.study.Study;
import lowcrest.modem.Scheme;
import lowcrest.modem.WaveformKind;
import lowcrest.modem.drive.DriveSettings;
import lowcrest.waveform.Profile;

/**
 * What the experiments of Aquino and Mendes share. The paper's text permutes columns, but several of its results come only
 * from permuting rows; so wherever that matters both are run, each with its own claim.
 */
final class Aquino {
    static final int SUBCARRIERS = 2048;
    static final Modulation MODULATION = Modulation.QAM16;
    static final Scheme OFDM = Study.scheme("OFDM", WaveformKind.OFDM, MODULATION);
    static final Scheme WHT = Study.scheme("WHT", WaveformKind.WHT, MODULATION);
    static final List<Scheme> UNSELECTED = List.of(OFDM, WHT, doubled("columns"), doubled("rows"));
    static final List<String> PERMUTES = List.of("columns", "rows");

    private Aquino() {}

    /** Table II: a prefix of a quarter, and 10 ns to a chip. */
    static Profile profile(int subcarriers, int oversample) {
        return new Profile(subcarriers, subcarriers / 4, 0, oversample, 1e8 * oversample);
    }

    /** The paper works at one sample a chip. Its curves fit fixed taps of Table I's gains, not fading ones. */
    static IdealSetup setup(DriveSettings drive, ChannelModel channel, long seed) {
        return new IdealSetup(profile(SUBCARRIERS, 1), drive, channel.withoutFading(), 0, seed);
    }

    static Scheme doubled(String permute) {
        return Study.scheme("DWHT, " + permute, WaveformKind.DWHT, MODULATION, Map.of("permute", permute));
    }

    static Scheme selected(int matrices, String permute) {
        Map<String, ?> settings = Map.of("u", matrices, "permute", permute, "oversample", 1);
        return Study.scheme("SLM-WHT, U = " + matrices + ", " + permute, WaveformKind.SLM_WHT, MODULATION, settings);
    }

    static Scheme blind(int matrices) {
        Map<String, ?> settings = Map.of("u", matrices, "oversample", 1);
        return Study.scheme("SLM-WHT-WEI, U = " + matrices, WaveformKind.SLM_WHT_WEI, MODULATION, settings);
    }

    /** The paper's PAPRmax is a ratio, not decibels. */
    static Scheme selectedPairs(int matrices, int paprMax, String permute) {
        String label = "SLM-DWHT, U = " + matrices + ", PAPRmax = " + paprMax + ", " + permute;
        Map<String, ?> settings =
                Map.of("u", matrices, "limit", Decibels.ofPower(paprMax), "permute", permute, "oversample", 1);
        return Study.scheme(label, WaveformKind.SLM_DWHT, MODULATION, settings);
    }

    /** The four settings of SLM-DWHT that the paper draws: U = 4 and 8 at PAPRmax = 8, and then at 6. */
    static List<Scheme> drawnPairs(String permute) {
        return Stream.of(8, 6)
                .flatMap(max -> Stream.of(selectedPairs(4, max, permute), selectedPairs(8, max, permute)))
                .toList();
    }

    static void fillRandom(Samples symbols, SplittableRandom random) {
        for (int n = 0; n < symbols.capacity(); n++) {
            symbols.re[n] = MODULATION.level(random.nextInt(4));
            symbols.im[n] = MODULATION.level(random.nextInt(4));
        }
    }
}
