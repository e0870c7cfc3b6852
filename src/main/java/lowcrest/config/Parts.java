package lowcrest.config;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import lowcrest.channel.ChannelFile;
import lowcrest.channel.ChannelModel;
import lowcrest.channel.TapTable;
import lowcrest.coding.Code;
import lowcrest.coding.Modulation;
import lowcrest.fault.BadInput;
import lowcrest.io.Text;
import lowcrest.io.TextFile;
import lowcrest.modem.WaveformChoice;
import lowcrest.modem.WaveformKind;
import lowcrest.waveform.spread.SpreadPlanner;

/** Waveforms, modulations, codes and channels by the names that users type. */
public final class Parts {
    /** For help: each waveform on a line, with its settings and their defaults. */
    public static final String WAVEFORMS = WaveformKind.ALL.stream()
            .map(kind -> kind.name() + (kind.usage().isEmpty() ? "" : "[:" + kind.usage() + "]"))
            .collect(Collectors.joining("\n", "", "\nA basis is shannon, meyer, haar, or db2 to db20."));

    public static final List<String> MODULATIONS =
            Stream.of(Modulation.values()).map(Modulation::label).toList();
    public static final List<String> CODES =
            Stream.of(Code.values()).map(Code::label).toList();

    private static final Map<String, ChannelModel> CHANNELS = new TreeMap<>(Map.of(
            "awgn", ChannelModel.AWGN,
            "rayleigh", ChannelModel.RAYLEIGH,
            "epa", ChannelModel.EPA,
            "eva", ChannelModel.EVA,
            "etu", ChannelModel.ETU,
            "chafii", ChannelModel.CHAFII));

    private Parts() {}

    public static boolean isAuto(String text) {
        return text.strip().equalsIgnoreCase("auto");
    }

    public static WaveformChoice waveform(String text) {
        if (PartSpec.split(text).stream()
                .skip(1)
                .anyMatch(item -> WaveformKind.ALL.stream().anyMatch(kind -> item.startsWith(kind.name())))) {
            throw new BadInput("this command takes one waveform, not '" + text + "'; links and sweeps take several");
        }
        PartSpec spec = new PartSpec(text);
        return spec.checked(pick("waveform", spec.name(), WaveformKind.ALL, WaveformKind::name)
                .with(spec));
    }

    /** Returns a warning if the waveform is set for several users, since a command that sends frames has only one. */
    public static Optional<String> loneUser(WaveformChoice waveform) {
        return waveform.planner() instanceof SpreadPlanner spread && spread.users() > 1
                ? Optional.of("only this user's signature is sent; ber simulates the other users")
                : Optional.empty();
    }

    public static Modulation modulation(String text) {
        return pick("modulation", text, List.of(Modulation.values()), Modulation::label);
    }

    public static Code code(String text) {
        if (!PartSpec.nameOf(text).equals(Code.NR.label())) {
            return pick("code", text, List.of(Code.values()), Code::label);
        }
        PartSpec spec = new PartSpec(text);
        String rate = spec.word("rate", "");
        return spec.checked(rate.isEmpty() ? Code.NR : Code.nr(codeRate(rate)));
    }

    /** Reads a decimal or a fraction. */
    private static double codeRate(String text) {
        String[] parts = text.split("/", 2);
        double rate = Quantities.number(parts[0]) / (parts.length == 1 ? 1 : Quantities.number(parts[1]));
        double least = Code.nr(0).rate();
        double most = Code.nr(1).rate();
        if (!(rate >= least && rate <= most)) {
            throw new BadInput(
                    "nr:rate must be from " + least + " to " + most + ", such as 0.7 or 2/3; got '" + text + "'");
        }
        return rate;
    }

    public static ChannelModel channel(String text) throws IOException {
        ChannelModel named = CHANNELS.get(PartSpec.nameOf(text));
        if (named != null) {
            PartSpec spec = new PartSpec(text);
            return spec.checked(varied(named, spec));
        }
        if (text.isEmpty() || !Files.exists(Path.of(text))) {
            throw new BadInput("the channel '" + text + "' is neither a file of taps nor one of "
                    + String.join(", ", CHANNELS.keySet()));
        }
        return channel(Path.of(text));
    }

    /** Reads a table of taps, or a saved channel. The latter may be large, so it is streamed. */
    private static ChannelModel channel(Path file) throws IOException {
        try (InputStream in = TextFile.open(file)) {
            byte[] head = in.readNBytes(4096);
            InputStream whole = new SequenceInputStream(new ByteArrayInputStream(head), in);
            if (!Text.of(head).stripLeading().startsWith("{")
                    && !file.toString().endsWith(".json")) {
                return TapTable.read(file.toString(), TextFile.bytes(file, whole));
            }
            ChannelFile.requireSmall(file.toString(), Files.size(file));
            return ChannelModel.replaying(ChannelFile.read(file.toString(), whole));
        }
    }

    private static ChannelModel varied(ChannelModel model, PartSpec spec) {
        if (model.equals(ChannelModel.RAYLEIGH)) {
            double paths = spec.number("paths", Double.NaN);
            if (Double.isNaN(paths)) {
                return model;
            }
            if (!(paths >= 1 && paths <= TapTable.MAX_TAPS && paths == Math.rint(paths))) {
                throw new BadInput("rayleigh:paths must be a whole number from 1 to " + TapTable.MAX_TAPS);
            }
            return ChannelModel.rayleigh((int) paths);
        }
        return model.fades(0) && spec.choice("fading", "on", "off").equals("off") ? model.withoutFading() : model;
    }

    /** Names as help lists them, such as "a, b (default) or c". */
    public static String listed(List<String> names, String usual, String conjunction) {
        List<String> marked = names.stream()
                .map(name -> name.equals(usual) ? name + " (default)" : name)
                .toList();
        return String.join(", ", marked.subList(0, marked.size() - 1)) + " " + conjunction + " "
                + marked.get(marked.size() - 1);
    }

    public static String oneOf(String what, String text, String... names) {
        return pick(what, text, List.of(names), name -> name);
    }

    /** Picks the constant of this name, which users type in lower case. */
    public static <E extends Enum<E>> E pick(String what, String text, E[] constants) {
        return pick(what, text, List.of(constants), constant -> constant.name().toLowerCase(Locale.ROOT));
    }

    public static <T> T pick(String what, String text, List<T> parts, Function<T, String> nameOf) {
        for (T part : parts) {
            if (nameOf.apply(part).equalsIgnoreCase(text.strip())) {
                return part;
            }
        }
        throw new BadInput("unknown " + what + " '" + text + "'; choose from "
                + parts.stream().map(nameOf).collect(Collectors.joining(", ")));
    }
}
