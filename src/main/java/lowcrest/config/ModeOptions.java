package lowcrest.config;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import lowcrest.coding.Code;
import lowcrest.coding.Modulation;
import lowcrest.fault.BadInput;
import lowcrest.frame.FrameLayout;
import lowcrest.link.FrameRoom;
import lowcrest.link.LinkSettings;
import lowcrest.link.adapt.ModeChoices;
import lowcrest.link.auth.Tags;
import lowcrest.modem.Framer;
import lowcrest.modem.WaveformChoice;
import lowcrest.modem.WaveformKind;
import lowcrest.transport.file.FileSender;
import lowcrest.waveform.Loads;
import lowcrest.waveform.Profile;

/** The options that say how payloads are made. */
public record ModeOptions(Values values) {

    public static final Setting<String> WAVEFORM = Setting.text(
                    "waveform",
                    "NAME",
                    "auto, or one of these; a link adapts among several, parted by commas:\n" + Parts.WAVEFORMS)
            .usual("auto")
            .choices(WaveformKind.ALL.stream().map(WaveformKind::name).toList());
    public static final Setting<String> MODULATION = Setting.text(
                    "modulation", "NAME", "auto, " + Parts.listed(Parts.MODULATIONS, "", "or") + ".")
            .usual("auto")
            .choices(Parts.MODULATIONS);
    public static final Setting<String> CODE = Setting.text(
                    "code",
                    "NAME",
                    "auto, " + Parts.listed(Parts.CODES, "", "or")
                            + ". All three default to auto, which without feedback is ofdm, qpsk and ldpc-1/2."
                            + CodeSpec.WCC_HELP)
            .usual("auto")
            .choices(Parts.CODES);
    public static final Setting<Integer> FRAME_BYTES =
            Setting.count("frame-bytes", "The most payload bytes in a frame (default: the link chooses).");
    public static final Setting<String> REFINE = Setting.text(
                    "refine",
                    "on|off",
                    "Count on the receiver to cancel clipping noise and interference, at several times the work (default: {}; on radios, only if this machine keeps up).")
            .usual("on");
    public static final Setting<Integer> TRAINING_SPACING = Setting.of(
                    "training-spacing",
                    "BLOCKS",
                    Quantities::count,
                    "Blocks between training blocks, from 1 to 128 (default: {}, but a link with feedback chooses).")
            .usual(Framer.DEFAULT_TRAINING_SPACING);
    public static final SettingGroup ALL =
            SettingGroup.of(WAVEFORM, MODULATION, CODE, FRAME_BYTES, REFINE, TRAINING_SPACING);

    /** For counting errors in known frames. */
    public static final Setting<String> FRAME_CODE =
            CODE.help(Parts.listed(Parts.CODES, "conv-1/2", "or") + "." + CodeSpec.WCC_HELP);

    /** For measuring the peaks of random symbols. */
    public static final Setting<String> PEAKS_CODE =
            CODE.help("none (default), or any code of bits, which changes no peak." + CodeSpec.WCC_HELP);

    /** The link of these modes. */
    public LinkSettings link(Profile profile, int linkId) {
        Framer.checkTrainingSpacing(values.get(TRAINING_SPACING));
        FeedbackOptions feedback = new FeedbackOptions(values);
        return new LinkSettings(
                        profile,
                        linkId,
                        choices(),
                        linkFrameBytes(),
                        values.has(TRAINING_SPACING) ? values.get(TRAINING_SPACING) : 0,
                        feedback.timeoutS(profile))
                .withKey(feedback.key());
    }

    /** The code, where auto stands for this one. */
    public CodeSpec code(Code usual) {
        return CodeSpec.of(values.get(CODE), usual);
    }

    public ModeChoices choices() {
        List<Modulation> modulations = Parts.isAuto(values.get(MODULATION))
                ? ModeChoices.ANY_MODULATION
                : List.of(Parts.modulation(values.get(MODULATION)));
        List<Code> codes = Parts.isAuto(values.get(CODE))
                ? ModeChoices.ANY_CODE
                : codeSpec().code().equals(Code.NR)
                        ? ModeChoices.ONLY_NR
                        : List.of(codeSpec().code());
        List<WaveformChoice> named = named();
        ModeChoices choices = named.isEmpty()
                ? ModeChoices.auto(modulations, codes)
                : new ModeChoices(named, modulations, codes, true);
        return choices.withRefining(values.isOn(REFINE));
    }

    /**
     * The frame size that a file's pieces are cut for, or 0 for any. A waveform that spends many chips on a symbol gets pieces
     * that its slowest mode sends in a quarter of the longest frame.
     */
    public int pieceFrameBytes(Profile profile) {
        int blocks = !values.has(FRAME_BYTES) ? FrameLayout.maxBlocks(profile) / 4 : Integer.MAX_VALUE;
        int room = spreadRoom(profile, blocks).orElse(Integer.MAX_VALUE);
        boolean fits = room >= (!values.has(FRAME_BYTES) ? FileSender.USUAL_FRAME_BYTES : linkFrameBytes());
        int bytes = fits ? linkFrameBytes() : Math.max(LinkSettings.MIN_FRAME_BYTES, room);
        return bytes > 0 && values.has(FeedbackOptions.KEY_FILE) ? bytes - Tags.DATA_BYTES : bytes;
    }

    /** The bytes that the slowest mode holds in so many blocks, if a waveform spends two chips or more on a symbol. */
    public OptionalInt spreadRoom(Profile profile, int blocks) {
        Modulation slowest = modulationOr(Modulation.BPSK);
        return named().stream()
                .filter(waveform -> waveform.example(profile).symbolEnergy() >= 2)
                .mapToInt(waveform -> new FrameRoom(profile, values.get(TRAINING_SPACING))
                        .bytes(waveform, slowest, codeSpec().code(), blocks))
                .min();
    }

    /** Empty if the link is to choose. Chips have OFDM's peaks on any waveform, so wcc takes that unless told. */
    private List<WaveformChoice> named() {
        if (Parts.isAuto(values.get(WAVEFORM))) {
            return codeSpec().wavelets() == null ? List.of() : List.of(waveformOr(WaveformKind.OFDM));
        }
        List<WaveformChoice> named = PartSpec.split(values.get(WAVEFORM)).stream()
                .map(name -> codeSpec().over(Parts.waveform(name)))
                .toList();
        if (named.stream().map(WaveformChoice::kind).distinct().count() < named.size()) {
            throw new BadInput(
                    "a link takes each waveform once, and only one under wcc; got '" + values.get(WAVEFORM) + "'");
        } else if (named.size() > 1
                && named.stream().anyMatch(waveform -> waveform.planner().asksForAdvice())) {
            throw new BadInput("the other waveforms cannot be planned from a tree report; leave out feedback=tree");
        }
        return named;
    }

    /** The one waveform, under its code, where auto stands for this one. */
    public WaveformChoice waveformOr(WaveformKind usual) {
        return codeSpec()
                .over(Parts.waveform(Parts.isAuto(values.get(WAVEFORM)) ? usual.name() : values.get(WAVEFORM)));
    }

    /** The one modulation, where auto stands for this one. */
    public Modulation modulationOr(Modulation usual) {
        return Parts.isAuto(values.get(MODULATION)) ? usual : Parts.modulation(values.get(MODULATION));
    }

    private CodeSpec codeSpec() {
        return code(Code.LDPC_1_2);
    }

    /** 0 when frames are sized by their time on the air. */
    public int linkFrameBytes() {
        values.find(FRAME_BYTES).ifPresent(LinkSettings::checkFrameBytes);
        return values.find(FRAME_BYTES).orElse(0);
    }

    /** What was asked of these modes, and will not happen. */
    public List<String> doubts(LinkSettings settings, FeedbackOptions.Route route) {
        List<String> doubts = new ArrayList<>();
        int most = spreadRoom(settings.profile(), Integer.MAX_VALUE).orElseGet(settings::longestRobustFrameBytes);
        if (settings.frameBytes() > most) {
            doubts.add("frames of the slowest mode allowed hold at most " + most + " bytes, less than `frame-bytes`");
        }
        if (route == FeedbackOptions.Route.NONE
                && settings.choices().waveforms().size() == 1
                && settings.choices().waveforms().get(0).planner().loading() == Loads.ALWAYS) {
            doubts.add("with no feedback there is nothing to load for, so loading=on changes nothing");
        }
        if (route == FeedbackOptions.Route.NONE && named().size() > 1) {
            doubts.add("with no feedback only the first waveform is sent");
        }
        settings.choices()
                .waveforms()
                .forEach(waveform -> Parts.loneUser(waveform).ifPresent(doubts::add));
        return doubts;
    }
}
