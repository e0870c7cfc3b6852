package lowcrest.radio;

import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Supplier;

/**
 * One way to reach radios, as {@link Radios} lists them. Making a kind must load no library and touch no hardware.
 *
 * @param scheme the part of a radio's name before the colon, in lower case
 * @param usage how help spells the name, as in {@code hackrf[:SERIAL]}
 * @param opener opens and sets up a radio, given the part of its name after the colon, if any. Nothing streams yet
 * @param survey looks for this kind's library and radios, and never transmits; empty if there is nothing to look for
 */
public record RadioKind(
        String scheme,
        String usage,
        Naming naming,
        BiFunction<String, RadioSettings, Radio> opener,
        Supplier<Optional<RadioSurvey>> survey) {
    /** What a name of this kind stands for. */
    public enum Naming {
        /** One radio, so that naming it twice means the same radio. */
        ONE_RADIO,
        /** The scheme alone names the next radio that is free, so that naming it twice opens two. */
        NEXT_FREE,
        /** A radio to send and receive, and a recording to the commands that read or write one. */
        RECORDING_TOO
    }
}
