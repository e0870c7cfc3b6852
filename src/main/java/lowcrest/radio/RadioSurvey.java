package lowcrest.radio;

import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * One radio library on this machine, and the radios that it sees.
 *
 * @param detail the library's version if it was found, and otherwise the cure
 */
public record RadioSurvey(String library, boolean found, String detail, List<Found> radios) {
    /** {@code spec} is the name that opens it; {@code problem} is empty if there is none. */
    public record Found(String spec, String label, String problem) {}

    /** A library that has been loaded. */
    public interface Source {
        String version();

        List<Found> survey();
    }

    /** Loads and asks a library that may be missing. */
    static Optional<RadioSurvey> of(NativeLibraries.Names names, Supplier<Source> load) {
        try {
            Source library = load.get();
            return Optional.of(new RadioSurvey(names.title(), true, library.version(), library.survey()));
        } catch (RadioException e) {
            return Optional.of(new RadioSurvey(names.title(), false, String.valueOf(e.getMessage()), List.of()));
        }
    }
}
