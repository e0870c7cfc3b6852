package lowcrest.recording;

/** How much is known of samples that were lost while recording. It is stored as a capture's {@code lowcrest:loss}. */
public enum Loss {
    /** Both the place and the number. */
    EXACT("exact"),
    /** The place, but only a least number. */
    AT_LEAST("at least"),
    /** Only that it happened at about this time. */
    NEARBY("nearby");

    final String label;

    Loss(String label) {
        this.label = label;
    }
}
