package lowcrest.radio;

import java.util.Optional;

/** One way to reach radios, as {@link Radios} lists them. Making a kind must load no library and touch no hardware. */
public interface RadioKind {
    /** The part of a radio's name before the colon, in lower case. */
    String scheme();

    /** How help spells the name, as in {@code hackrf[:SERIAL]}. */
    String usage();

    /**
     * Opens and sets up a radio. Nothing streams yet.
     *
     * @param arguments the part of the name after the colon; empty if there is none
     */
    Radio open(String arguments, RadioSettings settings);

    /** Whether the scheme alone names the next radio that is free, so that naming it twice opens two. */
    default boolean bareNameIsNextFree() {
        return false;
    }

    /** Whether its name means a recording to the commands that read or write one. */
    default boolean namesRecordingToo() {
        return false;
    }

    /** Looks for this kind's library and radios, and never transmits; empty for a kind that has nothing to look for. */
    default Optional<RadioSurvey> survey() {
        return Optional.empty();
    }
}
