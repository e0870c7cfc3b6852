package lowcrest.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Collectors;
import lowcrest.amplifier.Amplifier;
import lowcrest.amplifier.RappAmplifier;
import lowcrest.channel.ChannelModel;
import lowcrest.channel.TapTable;
import lowcrest.coding.Code;
import lowcrest.coding.Modulation;
import lowcrest.modem.WaveformChoice;
import lowcrest.modem.WaveformKind;

/** Waveforms, modulations, codes, amplifiers and channels by the names that users type. */
final class Parts {
    private static final Map<String, ChannelModel> CHANNELS = Map.of(
            "awgn",
            ChannelModel.AWGN,
            "rayleigh",
            ChannelModel.RAYLEIGH,
            "epa",
            ChannelModel.EPA,
            "eva",
            ChannelModel.EVA,
            "etu",
            ChannelModel.ETU);

    private Parts() {}

    static boolean isAuto(String text) {
        return text.strip().equalsIgnoreCase("auto");
    }

    static WaveformChoice waveform(String text) {
        PartSpec spec = new PartSpec(text);
        return spec.checked(pick("waveform", spec.name(), WaveformKind.ALL, WaveformKind::name)
                .with(spec));
    }

    static Modulation modulation(String text) {
        return pick("modulation", text, List.of(Modulation.values()), Modulation::label);
    }

    static Code code(String text) {
        return pick("code", text, List.of(Code.values()), Code::label);
    }

    static Amplifier amplifier(String text) {
        PartSpec spec = new PartSpec(text);
        boolean none = oneOf("amplifier", spec.name(), "none", "rapp").equals("none");
        return spec.checked(none ? Amplifier.NONE : new RappAmplifier(spec.number("sat", 0.5), spec.number("p", 2)));
    }

    static ChannelModel channel(String text) throws IOException {
        ChannelModel named = CHANNELS.get(text.strip().toLowerCase(Locale.ROOT));
        if (named != null) {
            return named;
        }
        if (text.isEmpty() || !Files.exists(Path.of(text))) {
            throw new IllegalArgumentException("the channel '" + text + "' is neither a file of taps nor one of "
                    + String.join(", ", new TreeSet<>(CHANNELS.keySet())));
        }
        return TapTable.parse(text, TextFile.read(Path.of(text)));
    }

    /** A config file may write a switch as a TOML boolean. */
    static boolean isOn(String option, String text) {
        String word = text.equals("true") ? "on" : text.equals("false") ? "off" : text;
        return oneOf("setting for " + option, word, "on", "off").equals("on");
    }

    static String oneOf(String what, String text, String... names) {
        return pick(what, text, List.of(names), name -> name);
    }

    static <T> T pick(String what, String text, List<T> parts, Function<T, String> nameOf) {
        for (T part : parts) {
            if (nameOf.apply(part).equalsIgnoreCase(text.strip())) {
                return part;
            }
        }
        throw new IllegalArgumentException("unknown " + what + " '" + text + "'; choose from "
                + parts.stream().map(nameOf).collect(Collectors.joining(", ")));
    }
}
