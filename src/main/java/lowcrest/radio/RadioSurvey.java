package lowcrest.radio;

import java.util.List;
import java.util.function.Supplier;

/**
 * One radio library on this machine, and the radios that it sees.
 *
 * @param detail the library's version if it was found, and otherwise the cure
 */
public record RadioSurvey(String library, boolean found, String detail, List<Found> radios) {
    /** {@code spec} is the name that opens it; {@code problem} is empty if there is none. */
    public record Found(String spec, String label, String problem) {}

    /** Asks a library that may be missing. */
    public static RadioSurvey of(String library, Supplier<String> version, Supplier<List<Found>> radios) {
        try {
            return new RadioSurvey(library, true, version.get(), radios.get());
        } catch (RadioException e) {
            return new RadioSurvey(library, false, String.valueOf(e.getMessage()), List.of());
        }
    }
}
