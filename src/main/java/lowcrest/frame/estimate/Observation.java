package lowcrest.frame.estimate;

import lowcrest.coding.SoftSymbols;

/** A payload's symbols as they were first equalised, kept in case its decoder wants another look. */
public final class Observation {
    /** Longer payloads get one look. This is over three times the link's usual frame. */
    public static final int MAX_SYMBOLS = 40960;

    public final SoftSymbols symbols = new SoftSymbols(MAX_SYMBOLS);

    /** For a waveform with a {@link SoftCanceller}: each subcarrier's error, block after block. */
    public final float[] errors = new float[MAX_SYMBOLS];

    /** 0 if none were kept. */
    public int count;
}
