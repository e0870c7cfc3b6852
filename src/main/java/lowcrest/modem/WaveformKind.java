package lowcrest.modem;

import java.util.List;
import java.util.ServiceLoader;
import java.util.function.Function;
import lowcrest.fault.BadInput;
import lowcrest.spi.WaveformProvider;
import lowcrest.waveform.Planner;
import lowcrest.waveform.Profile;
import lowcrest.waveform.Waveform;
import lowcrest.waveform.WaveformSettings;
import lowcrest.waveform.awpm.PacketPlanner;
import lowcrest.waveform.awpm.PacketPrecoder;
import lowcrest.waveform.awpm.SingleCarrier;
import lowcrest.waveform.fractal.Fractal;
import lowcrest.waveform.gmc.Gmc;
import lowcrest.waveform.gmc.GmcPlanner;
import lowcrest.waveform.lapped.Lapped;
import lowcrest.waveform.lapped.LappedPlanner;
import lowcrest.waveform.ofdm.Ofdm;
import lowcrest.waveform.spread.Family;
import lowcrest.waveform.spread.SpreadPlanner;
import lowcrest.waveform.spread.SpreadWaveform;
import lowcrest.waveform.wht.Variant;
import lowcrest.waveform.wht.Wht;
import org.jspecify.annotations.Nullable;

/**
 * A waveform that the modem knows. A new one needs a line here, and then works in every command.
 *
 * @param id its number in the header, which never changes
 */
public record WaveformKind(
        int id, String name, Function<Profile, Waveform> factory, Function<WaveformSettings, Planner> planner) {
    public static final WaveformKind OFDM = new WaveformKind(0, "ofdm", Ofdm::create, Ofdm::planner);
    public static final WaveformKind SC_FDE = new WaveformKind(1, "sc-fde", SingleCarrier::new, SingleCarrier::planner);
    public static final WaveformKind WHT = new WaveformKind(2, "wht", Wht::create, settings -> Planner.NONE);
    public static final WaveformKind AWPM = new WaveformKind(3, "awpm", PacketPrecoder::awpm, PacketPlanner::new);
    public static final WaveformKind WAVELET_OFDM =
            new WaveformKind(4, "wavelet-ofdm", PacketPrecoder::wavelets, PacketPlanner::ofFixedTree);
    public static final WaveformKind WPM =
            new WaveformKind(5, "wpm", PacketPrecoder::packets, PacketPlanner::ofFixedTree);
    public static final WaveformKind SLM_WHT =
            new WaveformKind(6, "slm-wht", Variant.SLM::create, Variant.SLM::planner);
    public static final WaveformKind SLM_WHT_WEI =
            new WaveformKind(7, "slm-wht-wei", Variant.SLM_BLIND::create, Variant.SLM_BLIND::planner);
    public static final WaveformKind DWHT =
            new WaveformKind(8, "dwht", Variant.DOUBLE::create, Variant.DOUBLE::planner);
    public static final WaveformKind SLM_DWHT =
            new WaveformKind(9, "slm-dwht", Variant.SLM_DOUBLE::create, Variant.SLM_DOUBLE::planner);

    public static final WaveformKind GMC = new WaveformKind(10, "gmc", Gmc::new, GmcPlanner::of);

    public static final WaveformKind LAPPED = new WaveformKind(11, "lapped", Lapped::new, LappedPlanner::of);
    public static final WaveformKind SPREAD_RESPONSE =
            new WaveformKind(12, "spread-response", spread(Family.RESPONSE), SpreadPlanner::response);
    public static final WaveformKind SPREAD_SIGNATURE =
            new WaveformKind(13, "spread-signature", spread(Family.SIGNATURE), SpreadPlanner::signature);
    public static final WaveformKind FRACTAL = new WaveformKind(14, "fractal", Fractal::new, Fractal::planner);
    public static final WaveformKind WCC = new WaveformKind(15, "wcc", spread(Family.CODE), SpreadPlanner::code);

    private static final List<WaveformKind> OWN = List.of(
            OFDM,
            SC_FDE,
            WHT,
            AWPM,
            WAVELET_OFDM,
            WPM,
            SLM_WHT,
            SLM_WHT_WEI,
            DWHT,
            SLM_DWHT,
            GMC,
            LAPPED,
            SPREAD_RESPONSE,
            SPREAD_SIGNATURE,
            FRACTAL,
            WCC);

    private static final WaveformRegistry REGISTRY =
            WaveformRegistry.of(OWN, ServiceLoader.load(WaveformProvider.class, WaveformKind.class.getClassLoader()));

    /** Ours and then other projects', in the order of their ids. */
    public static final List<WaveformKind> ALL = REGISTRY.kinds();

    /** Says why, if a waveform on the class path could not be added. */
    public static void requireAllLoaded() {
        if (REGISTRY.fault().isPresent()) {
            throw new BadInput(REGISTRY.fault().get());
        }
    }

    /** Its place in {@link #ALL}, for tables. */
    public int index() {
        return indexOf(id);
    }

    /** The place in {@link #ALL} of the waveform with this id, or -1. */
    static int indexOf(int id) {
        for (int n = Math.min(id, ALL.size() - 1); n >= 0; n--) {
            if (ALL.get(n).id == id) {
                return n;
            }
        }
        return -1;
    }

    public WaveformChoice with(WaveformSettings settings) {
        return new WaveformChoice(this, planner.apply(settings));
    }

    /** Whether wavelet channel coding can run over it. A blind choice needs a constellation, which chips lack. */
    public boolean carriesChips() {
        return id < OWN.size() && id != SLM_WHT_WEI.id && id != WCC.id;
    }

    private static Function<Profile, Waveform> spread(Family family) {
        return profile -> new SpreadWaveform(profile, family, WaveformKind::carrier);
    }

    private static @Nullable Waveform carrier(int id, Profile profile) {
        return id < OWN.size() && ALL.get(id).carriesChips()
                ? ALL.get(id).factory.apply(profile)
                : null;
    }

    /** One instance of each waveform, by index. */
    static Waveform[] instances(Profile profile) {
        return ALL.stream().map(kind -> kind.factory.apply(profile)).toArray(Waveform[]::new);
    }
}
