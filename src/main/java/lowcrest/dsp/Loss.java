package lowcrest.dsp;

/** How much is known of samples that a stream has lost. A recording stores it as a capture's {@code lowcrest:loss}. */
public enum Loss {
    /** Both the place and the number. */
    EXACT("exact"),
    /** The place, but only a least number. */
    AT_LEAST("at least"),
    /** Only that it happened at about this time. */
    NEARBY("nearby");

    public final String label;

    Loss(String label) {
        this.label = label;
    }
}
