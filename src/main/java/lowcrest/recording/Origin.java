package lowcrest.recording;

import java.util.Locale;

/** Where a fact about a recording was learnt, the most trusted first. */
public enum Origin {
    OPTION,
    HEADER,
    NAME;

    public String label() {
        return name().toLowerCase(Locale.ROOT);
    }
}
