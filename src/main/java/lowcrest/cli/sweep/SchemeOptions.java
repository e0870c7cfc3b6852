package lowcrest.cli.sweep;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import lowcrest.coding.Modulation;
import lowcrest.config.PartSpec;
import lowcrest.config.Parts;
import lowcrest.fault.BadInput;
import lowcrest.modem.Scheme;
import lowcrest.modem.WaveformChoice;
import lowcrest.modem.WaveformKind;
import lowcrest.report.Table;
import picocli.CommandLine.Option;

/** The options that say what a sweep's curves send. */
public final class SchemeOptions {
    private static final int MAX_CURVES = 64;

    @Option(
            names = "--waveform",
            order = 10,
            paramLabel = "NAMES",
            description = {"One curve for each, given in turn or parted by commas (default: ofdm):", Parts.WAVEFORMS})
    public List<String> waveforms = new ArrayList<>();

    @Option(
            names = "--modulation",
            order = 11,
            paramLabel = "NAMES",
            description = "One or more of bpsk, qpsk (default), 16qam, 64qam, 256qam and 1024qam.")
    public List<String> modulations = new ArrayList<>();

    /** Every waveform with every modulation. A config file shared with a link may say auto, which is the default here. */
    public List<Scheme> schemes() {
        List<String> names = named(waveforms, WaveformKind.OFDM.name());
        List<Modulation> chosen = named(modulations, Modulation.QPSK.label()).stream()
                .map(Parts::modulation)
                .toList();
        if (names.size() * chosen.size() > MAX_CURVES) {
            throw new BadInput("a sweep has at most " + MAX_CURVES + " curves, not " + names.size() * chosen.size());
        }
        List<Scheme> schemes = new ArrayList<>();
        for (String name : names) {
            WaveformChoice waveform = Parts.waveform(name);
            chosen.forEach(modulation -> schemes.add(
                    new Scheme(chosen.size() > 1 ? name + " " + modulation.label() : name, waveform, modulation)));
        }
        return schemes;
    }

    /** A table whose first columns say which curve a row is of. */
    public static Table table(Table.Column... columns) {
        Stream<Table.Column> first = Stream.of(
                new Table.Column("waveform", "waveform", "%s"), new Table.Column("modulation", "modulation", "%s"));
        return new Table(Stream.concat(first, Stream.of(columns)).toArray(Table.Column[]::new));
    }

    public static void addRow(Table table, Scheme scheme, Object... cells) {
        table.add(
                Stream.concat(Stream.of(waveformOf(scheme), scheme.modulation().label()), Stream.of(cells))
                        .toArray());
    }

    /** A scheme's waveform as it was typed. */
    public static String waveformOf(Scheme scheme) {
        return scheme.label().replaceFirst(" " + scheme.modulation().label() + "$", "");
    }

    private static List<String> named(List<String> lists, String usual) {
        List<String> names = lists.stream()
                .flatMap(list -> PartSpec.split(list).stream())
                .map(name -> Parts.isAuto(name) ? usual : name.toLowerCase(Locale.ROOT))
                .distinct()
                .toList();
        return names.isEmpty() ? List.of(usual) : names;
    }
}
