package lowcrest.config;

import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import lowcrest.fault.BadInput;
import lowcrest.radio.RadioKind;
import lowcrest.radio.Radios;

/** Tells a radio from a recording where an option takes either, and refuses what is neither but was meant for a radio. */
public final class RadioNames {
    /** Names so unlike any ordinary word that even a misspelling of one must be meant for a radio. */
    private static final List<String> EVEN_MISTYPED = Stream.concat(
                    Radios.KINDS.stream().map(RadioKind::scheme).filter(scheme -> scheme.length() > 4),
                    Stream.of("hackrfone", "soapysdr", "rtlsdr"))
            .toList();

    private static final Pattern OTHER_RADIOS = Pattern.compile(
            "hackrfpro|rtl|rtltcp|zmq|zeromq|(adalm)?pluto(sdr)?|lime(sdr)?(mini)?|uhd|usrp|bladerf|airspy(hf)?|sdrplay");

    private static final int LONGEST_WORD = 16;

    /** What may follow a radio's word: a serial number, arguments, both or neither. */
    private static final Pattern DETAILS = Pattern.compile("([-_ .#]?[a-f]*\\d[\\da-f]*)?([:=,;@].*)?");

    /** As in {@code zmq:45555}, {@code tcp://host}, {@code 10.0.0.2:1234} or {@code driver=lime}. One letter is a drive. */
    private static final Pattern ADDRESS =
            Pattern.compile("([a-z][a-z_+]+|\\d+(\\.\\d+){3}):.*|[a-z][\\w+-]+://.*|([^/.]*[/, ])?driver=[^/]*");

    private static final Pattern RECORDING_ENDING = Pattern.compile(
            ".*\\.(sigmf(-meta|-data)?|wav|npy|mat|csv|tsv|txt|cfile|complex\\w*|(c[fsiu]|[sf]c)\\d+|bin|raw|data?|iq)");

    private RadioNames() {}

    /** Whether the name is a radio's, and not a recording's. A misspelt radio is refused. */
    public static boolean isRadio(String name) {
        if (Radios.isRadio(name)) {
            return true;
        }
        refuseMisspelt(name);
        return false;
    }

    /** Refuses a name that no radio has, if it looks more like a radio's than a recording's. */
    public static void refuseMisspelt(String name) {
        String typed = name.strip().toLowerCase(Locale.ROOT);
        if (!RECORDING_ENDING.matcher(typed).matches()
                && (ADDRESS.matcher(typed).matches() || startsAsARadio(typed))) {
            throw new BadInput(Radios.notARadio(name) + ", or write ./" + name + " for a recording");
        }
    }

    private static boolean startsAsARadio(String typed) {
        for (int end = 1; end <= Math.min(typed.length(), LONGEST_WORD); end++) {
            if (isRadioWord(typed.substring(0, end).replaceAll("[-_ ]", ""))
                    && DETAILS.matcher(typed.substring(end)).matches()) {
                return true;
            }
        }
        return false;
    }

    private static boolean isRadioWord(String word) {
        return OTHER_RADIOS.matcher(word).matches()
                || (word.matches("[a-z]+")
                        && EVEN_MISTYPED.stream().anyMatch(known -> Spelling.distance(word, known) <= 1));
    }
}
