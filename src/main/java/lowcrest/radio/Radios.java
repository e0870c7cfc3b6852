package lowcrest.radio;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import lowcrest.fault.BadInput;
import lowcrest.radio.RadioKind.Naming;
import lowcrest.radio.hackrf.HackRfLibrary;
import lowcrest.radio.hardware.HardwareRadio;
import lowcrest.radio.soapy.SoapyDevice;
import lowcrest.radio.soapy.SoapyLibrary;
import lowcrest.radio.stream.PipeRadio;

/** The registry of radios: it turns a name such as {@code hackrf:1} into a radio. A new kind is one more entry in its list. */
public final class Radios {
    public static final List<RadioKind> KINDS = List.of(
            new RadioKind(
                    "hackrf",
                    "hackrf[:SERIAL]",
                    Naming.NEXT_FREE,
                    (serial, settings) -> HardwareRadio.on(HackRfLibrary.load().open(serial), settings),
                    () -> RadioSurvey.of(HackRfLibrary.NAMES, HackRfLibrary::load)),
            new RadioKind(
                    "soapy",
                    "soapy:driver=NAME[,key=value]",
                    Naming.ONE_RADIO,
                    (arguments, settings) -> HardwareRadio.on(SoapyDevice.open(arguments), settings),
                    () -> RadioSurvey.of(SoapyLibrary.NAMES, SoapyLibrary::load)),
            new RadioKind(
                    "-", "-", Naming.RECORDING_TOO, (none, settings) -> new PipeRadio(settings), Optional::empty));

    private Radios() {}

    /** Whether a name is a radio's, and not a recording's. */
    public static boolean isRadio(String name) {
        return kindOf(name)
                .filter(kind -> kind.naming() != Naming.RECORDING_TOO)
                .isPresent();
    }

    /** Opens and sets up the named radio. Nothing streams yet. */
    public static Radio open(String name, RadioSettings settings) {
        RadioKind kind = kindOf(name).orElseThrow(() -> new BadInput(notARadio(name)));
        return kind.opener().apply(name.replaceFirst("^[^:]*:?", ""), settings);
    }

    /** The spelling of each kind that every command takes, as "a, b or c". */
    public static String usage() {
        List<String> all = KINDS.stream()
                .filter(kind -> kind.naming() != Naming.RECORDING_TOO)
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
        return KINDS.stream().flatMap(kind -> kind.survey().get().stream()).toList();
    }

    static Optional<RadioKind> kindOf(String name) {
        String scheme = name.split(":", 2)[0].toLowerCase(Locale.ROOT);
        return KINDS.stream().filter(kind -> kind.scheme().equals(scheme)).findFirst();
    }
}
