package lowcrest.channel;

import java.util.Optional;

/**
 * What else is on the air.
 *
 * @param noise takes the place of white noise, at the same power in the signal's bandwidth
 */
public record Surroundings(Optional<Disturbance> noise, Optional<Interference> interference) {
    /** White noise alone. */
    public static final Surroundings PLAIN = new Surroundings(Optional.empty(), Optional.empty());
}
