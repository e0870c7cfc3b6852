package lowcrest.lab.papers.fonseca;

import java.util.List;
import java.util.Map;
import lowcrest.channel.ChannelModel;
import lowcrest.coding.Code;
import lowcrest.coding.Modulation;
import lowcrest.lab.curves.BitErrorSweep;
import lowcrest.lab.curves.BitErrorSweep.Axis;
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

    /** The paper's own decoder is {@code map}. */
    static Scheme scheme(String matrix, String rate, Modulation modulation, String decoder) {
        String label =
                matrix + ", R = " + rate + ", nb = " + modulation.bits() + (decoder.equals("map") ? "" : ", MMSE");
        return Study.scheme(
                label, WaveformKind.WCC, modulation, Map.of("matrix", matrix, "rate", rate, "decoder", decoder));
    }

    /** Bit errors against Eb/N0, in the order of the schemes. */
    static List<ErrorCurve> errors(Study study, ChannelModel channel, List<Scheme> schemes, double... ebN0sDb) {
        IdealSetup setup = IdealSetup.linear(PROFILE, channel, study.seed);
        BitErrorSweep sweep = new BitErrorSweep(
                setup, Code.NONE, Equalizer.MMSE, 1, Axis.EBN0, study.many(MIN_ERRORS), study.many(MAX_BITS), 0);
        return List.copyOf(study.bitErrors(sweep, schemes, ebN0sDb).values());
    }

    /** Returns the curves of several matrices at one rate and modulation, under fading. */
    static List<ErrorCurve> faded(
            Study study, List<String> matrices, String rate, Modulation modulation, String decoder) {
        return faded(
                study,
                matrices.stream()
                        .map(matrix -> scheme(matrix, rate, modulation, decoder))
                        .toList());
    }

    static List<ErrorCurve> faded(Study study, List<Scheme> schemes) {
        return errors(study, ChannelModel.RAYLEIGH, schemes, EBN0S_DB);
    }
}
