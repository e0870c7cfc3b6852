package lowcrest.lab;

import java.util.List;
import lowcrest.coding.Modulation;
import lowcrest.modem.Scheme;
import lowcrest.modem.WaveformKind;
import lowcrest.waveform.WaveformSettings;

/** Schemes for the sweeps' tests. */
public final class Schemes {
    private Schemes() {}

    public static Scheme of(WaveformKind kind, Modulation modulation) {
        return new Scheme(kind.name(), kind.with(WaveformSettings.DEFAULTS), modulation);
    }

    public static List<Scheme> ofdm(Modulation modulation) {
        return List.of(of(WaveformKind.OFDM, modulation));
    }
}
