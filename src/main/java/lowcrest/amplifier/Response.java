package lowcrest.amplifier;

import lowcrest.dsp.Samples;

/** What a kind of model does to the drive. */
public interface Response {
    /** The name that users type. */
    String kind();

    /** Works in place on the first {@code count} samples, with silence before and after them. Any thread may call it. */
    void amplify(Samples x, int count);
}
