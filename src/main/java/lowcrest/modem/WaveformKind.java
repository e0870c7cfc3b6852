package lowcrest.modem;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.ServiceLoader;
import java.util.function.Function;
import java.util.function.IntFunction;
import lowcrest.fault.BadInput;
import lowcrest.frame.FrameHeader;
import lowcrest.spi.WaveformProvider;
import lowcrest.waveform.CsiFormat;
import lowcrest.waveform.Planner;
import lowcrest.waveform.Profile;
import lowcrest.waveform.Waveform;
import lowcrest.waveform.WaveformSettings;
import lowcrest.waveform.awpm.PacketPlanner;
import lowcrest.waveform.awpm.PacketPrecoder;
import lowcrest.waveform.awpm.SingleCarrier;
import lowcrest.waveform.awpm.TreeFeedback;
import lowcrest.waveform.carrier.PulsedCarrier;
import lowcrest.waveform.fractal.Fractal;
import lowcrest.waveform.gmc.Gmc;
import lowcrest.waveform.lapped.Lapped;
import lowcrest.waveform.ofdm.Ofdm;
import lowcrest.waveform.spread.Family;
import lowcrest.waveform.spread.SpreadPlanner;
import lowcrest.waveform.spread.SpreadWaveform;
import lowcrest.waveform.wht.Variant;
import lowcrest.waveform.wht.Wht;
import org.jspecify.annotations.Nullable;

/** A waveform that the modem knows. A new one needs one constant here, and then works in every command and its help. */
public final class WaveformKind {
    private static final List<WaveformKind> OWN = new ArrayList<>();

    // Auto has one or two of each family. Of the Hadamard family, those are the fastest and the one with the lowest
    // peaks.
    public static final WaveformKind OFDM =
            own(0, "ofdm", Ofdm.USAGE, Ofdm::new, Ofdm::planner).inAuto(4).clippedFrom(48);
    public static final WaveformKind SC_FDE = own(
                    1, "sc-fde", SingleCarrier.USAGE, SingleCarrier::new, SingleCarrier::planner)
            .inAuto(3);
    public static final WaveformKind WHT =
            own(2, "wht", "", Wht::new, settings -> Planner.NONE).inAuto(7);
    public static final WaveformKind AWPM = own(3, "awpm", PacketPlanner.USAGE, PacketPrecoder::awpm, PacketPlanner::of)
            .inAuto(5)
            .withTree()
            .withFeedback(TreeFeedback::new);
    public static final WaveformKind WAVELET_OFDM = own(
            4, "wavelet-ofdm", PacketPlanner.FIXED_TREE_USAGE, PacketPrecoder::wavelets, PacketPlanner::ofFixedTree);
    public static final WaveformKind WPM =
            own(5, "wpm", PacketPlanner.FIXED_TREE_USAGE, PacketPrecoder::packets, PacketPlanner::ofFixedTree);
    public static final WaveformKind SLM_WHT = own(6, "slm-wht", Variant.SLM);
    public static final WaveformKind SLM_WHT_WEI =
            own(7, "slm-wht-wei", Variant.SLM_BLIND).withoutChips();
    public static final WaveformKind DWHT = own(8, "dwht", Variant.DOUBLE);
    public static final WaveformKind SLM_DWHT =
            own(9, "slm-dwht", Variant.SLM_DOUBLE).inAuto(6);
    public static final WaveformKind GMC =
            own(10, "gmc", Gmc.USAGE, Gmc::new, Gmc::planner).inAuto(2).clippedFrom(56);
    public static final WaveformKind LAPPED = own(11, "lapped", Lapped.USAGE, Lapped::new, Lapped::planner);
    public static final WaveformKind SPREAD_RESPONSE =
            own(12, "spread-response", SpreadPlanner.RESPONSE_USAGE, spread(Family.RESPONSE), SpreadPlanner::response);
    public static final WaveformKind SPREAD_SIGNATURE = own(
            13, "spread-signature", SpreadPlanner.SIGNATURE_USAGE, spread(Family.SIGNATURE), SpreadPlanner::signature);
    public static final WaveformKind FRACTAL = own(14, "fractal", Fractal.USAGE, Fractal::new, Fractal::planner);
    public static final WaveformKind WCC = own(
                    15, "wcc", SpreadPlanner.CODE_USAGE, spread(Family.CODE), SpreadPlanner::code)
            .withoutChips();

    public static final WaveformKind SINGLE_CARRIER = own(
                    16, "single-carrier", "", PulsedCarrier::new, settings -> Planner.NONE)
            .inAuto(1)
            .withoutChips();

    private static final WaveformRegistry REGISTRY =
            WaveformRegistry.of(OWN, ServiceLoader.load(WaveformProvider.class, WaveformKind.class.getClassLoader()));

    /** Ours and other projects', in the order of their ids. */
    public static final List<WaveformKind> ALL = REGISTRY.kinds();

    /** The place in {@link #ALL} for each value of a header's waveform field, or −1. */
    private static final int[] INDEXES = new int[FrameHeader.WAVEFORM_IDS];

    static {
        Arrays.fill(INDEXES, -1);
        for (int index = 0; index < ALL.size(); index++) {
            WaveformKind kind = ALL.get(index);
            INDEXES[kind.id] = index;
            if (kind.firstClippedId > 0) {
                Arrays.fill(INDEXES, kind.firstClippedId, kind.firstClippedId + Clipping.IDS, index);
            }
        }
        Arrays.fill(INDEXES, SINGLE_CARRIER.id, SINGLE_CARRIER.id + CarrierClipping.IDS, INDEXES[SINGLE_CARRIER.id]);
    }

    private final int id;
    private final String name;
    private final String usage;
    private final Function<Profile, Waveform> factory;
    private final Function<WaveformSettings, Planner> planner;

    // These are set only as the constants above are made.
    private int autoRank;
    private int firstClippedId;
    private boolean hasTree;
    private boolean carriesChips;
    private @Nullable IntFunction<CsiFormat> feedback;

    WaveformKind(
            int id,
            String name,
            String usage,
            Function<Profile, Waveform> factory,
            Function<WaveformSettings, Planner> planner) {
        this.id = id;
        this.name = name;
        this.usage = usage;
        this.factory = factory;
        this.planner = planner;
    }

    private static WaveformKind own(
            int id,
            String name,
            String usage,
            Function<Profile, Waveform> factory,
            Function<WaveformSettings, Planner> planner) {
        WaveformKind kind = new WaveformKind(id, name, usage, factory, planner);
        kind.carriesChips = true;
        OWN.add(kind);
        return kind;
    }

    private static WaveformKind own(int id, String name, Variant variant) {
        return own(id, name, variant.usage(), variant::create, variant::planner);
    }

    private WaveformKind inAuto(int rank) {
        autoRank = rank;
        return this;
    }

    /** For a waveform with Gaussian samples: from this id on, its headers also name a {@link Clipping}. */
    private WaveformKind clippedFrom(int firstId) {
        firstClippedId = firstId;
        return this;
    }

    private WaveformKind withTree() {
        hasTree = true;
        return this;
    }

    private WaveformKind withFeedback(IntFunction<CsiFormat> forSubcarriers) {
        feedback = forSubcarriers;
        return this;
    }

    private WaveformKind withoutChips() {
        carriesChips = false;
        return this;
    }

    /** Says why, if a waveform on the class path could not be added. */
    public static void requireAllLoaded() {
        if (REGISTRY.fault().isPresent()) {
            throw new BadInput(REGISTRY.fault().get());
        }
    }

    /** The place in {@link #ALL} of the waveform that a header's field names, or −1. */
    public static int indexOf(int headerId) {
        return INDEXES[headerId];
    }

    /** Its place in {@link #ALL}, for tables. */
    public int index() {
        return indexOf(id);
    }

    /** Its number in the header, which never changes. */
    public int id() {
        return id;
    }

    public String name() {
        return name;
    }

    /** Its settings and their defaults, as help shows them after its name; empty if it has none. */
    public String usage() {
        return usage;
    }

    public Function<Profile, Waveform> factory() {
        return factory;
    }

    public WaveformChoice with(WaveformSettings settings) {
        return new WaveformChoice(this, planner.apply(settings));
    }

    /** Whether a link that is left to choose its waveform may choose this one. */
    public boolean isAuto() {
        return autoRank > 0;
    }

    /** Among those, 1 for the likeliest to be the best; a search tries them in this order. */
    public int autoRank() {
        return autoRank;
    }

    /** 0 if its headers cannot name a clip level. */
    int firstClippedId() {
        return firstClippedId;
    }

    /** Whether each symbol has a subcarrier to itself, row after row. Those are the waveforms with Gaussian samples. */
    public boolean isMulticarrier() {
        return firstClippedId > 0;
    }

    /** Whether its frames' parameters begin with a {@link lowcrest.waveform.PacketTree}. */
    public boolean hasTree() {
        return hasTree;
    }

    /** Makes its own format of channel feedback; null if it has none. */
    public @Nullable CsiFormat newFeedbackFormat(int subcarriers) {
        return feedback == null ? null : feedback.apply(subcarriers);
    }

    /** Whether wavelet channel coding can run over it. A blind choice needs a constellation, which chips lack. */
    public boolean carriesChips() {
        return carriesChips;
    }

    @Override
    public String toString() {
        return name;
    }

    private static Function<Profile, Waveform> spread(Family family) {
        return profile -> new SpreadWaveform(profile, family, id -> carrier(id, profile));
    }

    private static @Nullable Waveform carrier(int id, Profile profile) {
        return OWN.stream()
                .filter(kind -> kind.id == id && kind.carriesChips)
                .findFirst()
                .map(kind -> kind.factory.apply(profile))
                .orElse(null);
    }

    /** One instance of each waveform, by index. */
    static Waveform[] instances(Profile profile) {
        return ALL.stream().map(kind -> kind.factory.apply(profile)).toArray(Waveform[]::new);
    }
}
