package lowcrest.amplifier;

import java.util.Locale;

/** What a figure of ACLR, EVM or back-off rests on. */
public enum EmissionBasis {
    MEASURED("read from the received or recorded samples"),
    LEARNT("by the model that the link has learnt of the amplifier, not a measurement of the neighbours"),
    MODELLED("by the amplifier's model, not a measurement"),
    EXTRAPOLATED("by the amplifier's model, outside the conditions that it was fitted under"),
    DIGITAL("the samples alone; the radio and any amplifier add distortion that is not counted");

    private final String meaning;

    EmissionBasis(String meaning) {
        this.meaning = meaning;
    }

    /** The word in results. */
    public String label() {
        return name().toLowerCase(Locale.ROOT);
    }

    /** The word, and what it means. */
    public String explained() {
        return label() + ": " + meaning;
    }
}
