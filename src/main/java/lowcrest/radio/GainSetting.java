package lowcrest.radio;

import java.util.Map;
import java.util.OptionalDouble;

/** A gain as the user gave it: one total, or stages by name, or neither. */
public record GainSetting(OptionalDouble totalDb, Map<String, Double> stagesDb) {
    /** A transmitter's least gain; a receiver's middle one, from which automatic control starts. */
    public static final GainSetting UNSET = new GainSetting(OptionalDouble.empty(), Map.of());
}
