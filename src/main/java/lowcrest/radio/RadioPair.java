package lowcrest.radio;

import java.util.OptionalDouble;
import java.util.function.Function;

/** The two ends of a link on one host: two radios, or one full-duplex radio that is both. */
public record RadioPair(Radio transmitter, Radio receiver) implements AutoCloseable {
    /** The part that a radio is opened to play. */
    public enum Role {
        TRANSMITTER,
        RECEIVER,
        BOTH;

        /** Settings that open just this role's directions, on one carrier. */
        public RadioSettings settings(
                double rateHz, double bandwidthHz, double carrierHz, RadioSettings.Hardware hardware) {
            OptionalDouble carrier = OptionalDouble.of(carrierHz);
            return new RadioSettings(
                    rateHz,
                    bandwidthHz,
                    this == RECEIVER ? OptionalDouble.empty() : carrier,
                    this == TRANSMITTER ? OptionalDouble.empty() : carrier,
                    this == BOTH,
                    hardware);
        }
    }

    /** Whether two names mean one radio: they are the same, and do not mean "the next free one". */
    public static boolean nameOneRadio(String first, String second) {
        return first.equalsIgnoreCase(second)
                && Radios.kindOf(first)
                        .filter(kind -> kind.naming() == RadioKind.Naming.NEXT_FREE
                                && kind.scheme().equalsIgnoreCase(first))
                        .isEmpty();
    }

    /** Opens two radios, or the one that both names mean. */
    public static RadioPair open(String transmitName, String receiveName, Function<Role, RadioSettings> settings) {
        if (nameOneRadio(transmitName, receiveName)) {
            return of(Radios.open(transmitName, settings.apply(Role.BOTH)));
        }
        Radio transmitter = Radios.open(transmitName, settings.apply(Role.TRANSMITTER));
        try {
            return new RadioPair(transmitter, Radios.open(receiveName, settings.apply(Role.RECEIVER)));
        } catch (RuntimeException | Error e) {
            transmitter.close();
            throw e;
        }
    }

    public static RadioPair of(Radio both) {
        return new RadioPair(both, both);
    }

    public boolean isOneRadio() {
        return transmitter.equals(receiver);
    }

    /** Closes the transmitter first. A radio may be closed twice. */
    @Override
    public void close() {
        try (receiver) {
            transmitter.close();
        }
    }
}
