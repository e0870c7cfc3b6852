package lowcrest.radio;

import java.util.Locale;

/** Which way samples pass through a radio. */
enum Direction {
    TRANSMIT,
    RECEIVE;

    String verb() {
        return name().toLowerCase(Locale.ROOT);
    }
}
