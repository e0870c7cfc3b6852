package lowcrest.recording;

import java.util.Optional;
import java.util.OptionalDouble;

/** A recording's rate or centre frequency, and where it was learnt. */
public record Stated(double hz, Origin origin) {
    /** The most trusted of those that are present. */
    static Optional<Stated> best(
            OptionalDouble option, OptionalDouble header, OptionalDouble name, OptionalDouble fallback) {
        return of(option, Origin.OPTION)
                .or(() -> of(header, Origin.HEADER))
                .or(() -> of(name, Origin.NAME))
                .or(() -> of(fallback, Origin.OPTION));
    }

    private static Optional<Stated> of(OptionalDouble hz, Origin origin) {
        return hz.isPresent() ? Optional.of(new Stated(hz.getAsDouble(), origin)) : Optional.empty();
    }
}
