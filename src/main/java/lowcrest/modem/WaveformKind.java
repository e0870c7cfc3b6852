package lowcrest.modem;

import java.util.List;
import java.util.function.Function;
import lowcrest.waveform.Planner;
import lowcrest.waveform.Profile;
import lowcrest.waveform.Waveform;
import lowcrest.waveform.WaveformSettings;
import lowcrest.waveform.awpm.PacketPrecoder;
import lowcrest.waveform.awpm.TreePruner;
import lowcrest.waveform.ofdm.Ofdm;
import lowcrest.waveform.wht.Wht;

/**
 * A waveform that the modem knows. A new one needs a line here, and then works in every command.
 *
 * @param id its number in the header, which never changes
 */
public record WaveformKind(
        int id, String name, Function<Profile, Waveform> factory, Function<WaveformSettings, Planner> planner) {
    public static final WaveformKind OFDM = new WaveformKind(0, "ofdm", Ofdm::create, settings -> Planner.NONE);
    public static final WaveformKind SC_FDE =
            new WaveformKind(1, "sc-fde", PacketPrecoder::singleCarrier, settings -> Planner.NONE);
    public static final WaveformKind WHT = new WaveformKind(2, "wht", Wht::create, settings -> Planner.NONE);
    public static final WaveformKind AWPM = new WaveformKind(3, "awpm", PacketPrecoder::awpm, TreePruner::of);

    /** In the order of their ids. */
    public static final List<WaveformKind> ALL = List.of(OFDM, SC_FDE, WHT, AWPM);

    public WaveformChoice with(WaveformSettings settings) {
        return new WaveformChoice(this, planner.apply(settings));
    }

    /** One instance of each waveform, by id. */
    static Waveform[] instances(Profile profile) {
        return ALL.stream().map(kind -> kind.factory.apply(profile)).toArray(Waveform[]::new);
    }
}
