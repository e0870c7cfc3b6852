package lowcrest.cli;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import lowcrest.cli.options.AirOptions;
import lowcrest.cli.options.DriveOptions;
import lowcrest.cli.options.ModeOptions;
import lowcrest.cli.options.ProfileOptions;
import lowcrest.coding.Code;
import lowcrest.coding.Modulation;
import lowcrest.config.CodeSpec;
import lowcrest.config.FrameRoom;
import lowcrest.config.Parts;
import lowcrest.config.Spelling;
import lowcrest.fault.BadInput;
import lowcrest.modem.Transmitter;
import lowcrest.modem.WaveformChoice;
import lowcrest.modem.WaveformKind;
import lowcrest.waveform.Profile;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** The commands' options for the library, so that both mean the same by every name. Keys are options without their dashes. */
@Command
public final class Embedding {
    /** The options of a simulated link, beside those of the modem and the air. None of them names a radio. */
    private static final Set<String> LINK_KEYS =
            Set.of("seed", "feedback", "feedback-delay", "feedback-loss", "timeout", "true-pa", "pa-drift");

    private static final Set<String> MODEM_KEYS = keysOf(new Embedding());
    private static final Set<String> KEYS = Stream.of(MODEM_KEYS, keysOf(new AirOptions()), LINK_KEYS)
            .flatMap(Set::stream)
            .collect(Collectors.toUnmodifiableSet());

    /** A transmit chain, and the most bytes that its frames hold. */
    public record Sender(Transmitter chain, int maxPayloadBytes) {}

    @Mixin
    ModeOptions mode = new ModeOptions();

    @Mixin
    DriveOptions drive = new DriveOptions();

    @Mixin
    ProfileOptions profileOptions = new ProfileOptions();

    private Embedding() {}

    /** Takes the options of the modem, and passes over those of the air and the link. */
    public static Embedding of(Map<String, String> options) {
        WaveformKind.requireAllLoaded();
        Embedding parsed = new Embedding();
        try {
            new CommandLine(parsed).parseArgs(arguments(options, MODEM_KEYS).toArray(String[]::new));
        } catch (CommandLine.ParameterException e) {
            throw new BadInput(e.getMessage(), e);
        }
        return parsed;
    }

    public static void requireKey(String key) {
        if (!KEYS.contains(key)) {
            throw new BadInput(
                    "'" + key + "' is no setting of a modem or a simulated link" + Spelling.suggestion(key, KEYS));
        }
    }

    /** As {@code link} takes them. */
    public static List<String> linkArguments(Map<String, String> options) {
        return arguments(options, KEYS);
    }

    public Profile profile() throws IOException {
        return profileOptions.resolve();
    }

    /** The profile as recordings store it. */
    public Map<String, String> describeProfile() throws IOException {
        return ProfileOptions.describe(profile());
    }

    /** In one mode. With no feedback, auto is ofdm, qpsk and ldpc-1/2. */
    public Sender sender(Consumer<String> warn) throws IOException {
        Profile profile = profile();
        CodeSpec code = CodeSpec.of(mode.code, Code.LDPC_1_2);
        WaveformChoice waveform =
                code.over(Parts.waveform(Parts.isAuto(mode.waveform) ? WaveformKind.OFDM.name() : mode.waveform));
        Modulation modulation = Parts.isAuto(mode.modulation) ? Modulation.QPSK : Parts.modulation(mode.modulation);
        int spacing = mode.training.spacing;
        Transmitter chain =
                new Transmitter(profile, drive.resolve(profile, warn), waveform, modulation, code.code(), spacing);
        int room = new FrameRoom(profile, spacing).bytes(waveform, modulation, code.code());
        return new Sender(chain, mode.frameBytes == null ? room : Math.min(room, mode.linkFrameBytes()));
    }

    public boolean refines() {
        return mode.refine.isOn();
    }

    private static List<String> arguments(Map<String, String> options, Set<String> keys) {
        List<String> arguments = new ArrayList<>();
        options.forEach((key, value) -> {
            if (keys.contains(key)) {
                arguments.add("--" + key + "=" + value);
            }
        });
        return arguments;
    }

    private static Set<String> keysOf(Object options) {
        return new CommandLine(options)
                .getCommandSpec().options().stream()
                        .map(option -> option.longestName().substring(2))
                        .collect(Collectors.toUnmodifiableSet());
    }
}
