package lowcrest.radio;

import java.util.Locale;

/** Which way samples pass through a radio. */
public enum Direction {
    TRANSMIT,
    RECEIVE;

    public String verb() {
        return name().toLowerCase(Locale.ROOT);
    }
}
