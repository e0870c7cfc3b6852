package lowcrest.cli.options;

import java.util.List;
import java.util.function.Function;
import lowcrest.modem.Scheme;
import lowcrest.report.Rows;

/** Starts the tables whose first columns say which waveform and modulation a row is of. */
public final class SchemeRows {
    private SchemeRows() {}

    public static <T> Rows<T> of(List<T> items, Function<T, Scheme> scheme) {
        return new Rows<>(items)
                .column("waveform", "waveform", "%s", item -> waveformAsTyped(scheme.apply(item)))
                .column(
                        "modulation",
                        "modulation",
                        "%s",
                        item -> scheme.apply(item).modulation().label());
    }

    public static String waveformAsTyped(Scheme scheme) {
        return scheme.label().replaceFirst(" " + scheme.modulation().label() + "$", "");
    }
}
