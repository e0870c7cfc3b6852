package lowcrest.radio;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import lowcrest.fault.BadInput;
import lowcrest.radio.hackrf.HackRfKind;
import lowcrest.radio.soapy.SoapyKind;
import lowcrest.radio.stream.PipeKind;

/** The registry of radios: it turns a name such as {@code hackrf:1} into a radio. A new kind is one more entry in its list. */
public final class Radios {
    public static final List<RadioKind> KINDS = List.of(new HackRfKind(), new SoapyKind(), new PipeKind());

    private Radios() {}

    /** Whether a name is a radio's, and not a recording's. */
    public static boolean isRadio(String name) {
        return kindOf(name).filter(kind -> !kind.namesRecordingToo()).isPresent();
    }

    /** Opens and sets up the named radio. Nothing streams yet. */
    public static Radio open(String name, RadioSettings settings) {
        return kindOf(name)
                .orElseThrow(() -> new BadInput(notARadio(name)))
                .open(name.replaceFirst("^[^:]*:?", ""), settings);
    }

    /** The spelling of each kind that every command takes, as "a, b or c". */
    public static String usage() {
        List<String> all = KINDS.stream()
                .filter(kind -> !kind.namesRecordingToo())
                .map(RadioKind::usage)
                .toList();
        return String.join(", ", all.subList(0, all.size() - 1)) + " or " + all.get(all.size() - 1);
    }

    /** What to tell a user who gave this name for a radio. */
    public static String notARadio(String name) {
        return "'" + name + "' is not a radio; name " + usage();
    }

    /** Finds the libraries and radios on this machine. It opens radios briefly, and never transmits. */
    public static List<RadioSurvey> survey() {
        return KINDS.stream().flatMap(kind -> kind.survey().stream()).toList();
    }

    static Optional<RadioKind> kindOf(String name) {
        String scheme = name.split(":", 2)[0].toLowerCase(Locale.ROOT);
        return KINDS.stream().filter(kind -> kind.scheme().equals(scheme)).findFirst();
    }
}
