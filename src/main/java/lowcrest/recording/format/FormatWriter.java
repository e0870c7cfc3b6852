package lowcrest.recording.format;

import java.io.IOException;
import lowcrest.dsp.Samples;
import lowcrest.recording.Metadata;

/** Stores samples in one format. */
public interface FormatWriter {
    /** Returns how many were clipped. */
    int write(Samples samples, int count) throws IOException;

    /** Brings headers and metadata up to date, so that the file is whole if nothing more is written. */
    default void update(Metadata metadata) throws IOException {}

    default void finish(Metadata metadata) throws IOException {
        update(metadata);
    }
}
