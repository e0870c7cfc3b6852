package lowcrest.lab.papers.fonseca;

import java.util.List;
import java.util.Map;
import lowcrest.channel.ChannelModel;
import lowcrest.coding.Code;
import lowcrest.coding.Modulation;
import lowcrest.lab.curves.BitErrorSweep;
import lowcrest.lab.curves.ErrorCurve;
import lowcrest.lab.curves.IdealSetup;
import lowcrest.lab.papers.study.Study;
import lowcrest.modem.Scheme;
import lowcrest.modem.WaveformKind;
import lowcrest.waveform.Equalizer;
import lowcrest.waveform.Profile;

/** What the experiments of Fonseca Neto, Lima and de Assis share: the link's own coder over subcarriers that each fade afresh. */
public final class Fonseca {
    static final double[] EBN0S_DB = Study.range(0, 5, 25);

    /** Nothing here depends on the prefix or the oversampling, so both are least. */
    public static final Profile PROFILE = new Profile(128, 4, 0, 1, 2e6);

    private static final int MIN_ERRORS = 100;
    private static final int MAX_BITS = 2_000_000;

    private Fonseca() {}

    static Scheme scheme(String matrix, String rate, Modulation modulation, String decoder) {
        return Study.scheme(
                Study.text(
                        "%s, R = %s, nb = %d%s",
                        matrix, rate, modulation.bits(), decoder.equals("map") ? "" : ", MMSE"),
                WaveformKind.WCC,
                modulation,
                Map.of("matrix", matrix, "rate", rate, "decoder", decoder));
    }

    /** With the paper's decoder. */
    static Scheme scheme(String matrix, String rate, Modulation modulation) {
        return scheme(matrix, rate, modulation, "map");
    }

    /** Bit errors against Eb/N0, in the order of the schemes. */
    static List<ErrorCurve> errors(Study study, ChannelModel channel, List<Scheme> schemes, double... ebN0sDb) {
        BitErrorSweep sweep = new BitErrorSweep(
                IdealSetup.linear(PROFILE, channel, study.seed),
                Code.NONE,
                Equalizer.MMSE,
                1,
                BitErrorSweep.Axis.EBN0,
                MIN_ERRORS,
                MAX_BITS);
        return List.copyOf(
                study.errors(sweep, schemes, ebN0sDb, BitErrorSweep.Point::bits).values());
    }

    static List<ErrorCurve> faded(Study study, List<Scheme> schemes) {
        return errors(study, ChannelModel.RAYLEIGH, schemes, EBN0S_DB);
    }
}
