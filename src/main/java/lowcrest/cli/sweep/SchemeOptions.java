package lowcrest.cli.sweep;

import static lowcrest.config.Setting.Trait.REPEATED;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import lowcrest.coding.Modulation;
import lowcrest.config.ModeOptions;
import lowcrest.config.PartSpec;
import lowcrest.config.Parts;
import lowcrest.config.SettingGroup;
import lowcrest.config.Values;
import lowcrest.fault.BadInput;
import lowcrest.modem.Scheme;
import lowcrest.modem.WaveformChoice;
import lowcrest.modem.WaveformKind;

/** The options that say what a sweep's curves send. */
public final class SchemeOptions {
    private static final int MAX_CURVES = 64;

    public static final SettingGroup ALL = SettingGroup.of(
            ModeOptions.WAVEFORM
                    .with(REPEATED)
                    .label("NAMES")
                    .help("One curve for each, given in turn or parted by commas (default: ofdm):\n" + Parts.WAVEFORMS),
            ModeOptions.MODULATION
                    .with(REPEATED)
                    .label("NAMES")
                    .help("One or more of " + Parts.listed(Parts.MODULATIONS, "qpsk", "and") + "."));

    private SchemeOptions() {}

    /** Every waveform with every modulation. A config file shared with a link may say auto, which is the default here. */
    public static List<Scheme> schemes(Values values) {
        List<String> names = named(values.all(ModeOptions.WAVEFORM), WaveformKind.OFDM.name());
        List<Modulation> chosen = named(values.all(ModeOptions.MODULATION), Modulation.QPSK.label()).stream()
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

    private static List<String> named(List<String> lists, String usual) {
        List<String> names = lists.stream()
                .flatMap(list -> PartSpec.split(list).stream())
                .map(name -> Parts.isAuto(name) ? usual : name.toLowerCase(Locale.ROOT))
                .distinct()
                .toList();
        return names.isEmpty() ? List.of(usual) : names;
    }
}
