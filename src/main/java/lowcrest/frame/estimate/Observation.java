package lowcrest.frame.estimate;

import lowcrest.coding.SoftSymbols;
import lowcrest.dsp.Samples;

/** A payload's symbols as they were first equalised, kept in case its decoder wants another look. */
public final class Observation {
    /** Longer payloads get one look. The link's longest frames have fewer. */
    public static final int MAX_SYMBOLS = 57344;

    public final SoftSymbols symbols = new SoftSymbols(MAX_SYMBOLS);

    /** For a waveform with a {@link SoftCanceller}: the equaliser's errors, as that recalls them. */
    public final float[] errors = new float[MAX_SYMBOLS];

    /** On a fast channel: the response that each symbol's subcarrier was taken to have. */
    public final Samples responses = new Samples(MAX_SYMBOLS);

    public boolean hasResponses;

    /** 0 if none were kept. */
    public int count;
}
