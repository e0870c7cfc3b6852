package lowcrest.lab.impair;

import java.io.IOException;
import lowcrest.amplifier.OutputStage;
import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Samples;
import lowcrest.recording.SampleSource;

/**
 * A stream through an amplifier, y = A(g·x)/g, so that small signals keep their level. Each run is amplified with as much of
 * the stream on both sides as a model can reach, so the cuts leave no mark.
 */
final class AmplifiedSource {
    static final int RUN = 256 * ActiveLevel.BLOCK_SAMPLES;
    /** Where a run starts in {@link #input} and {@link #output}. */
    static final int START = OutputStage.REACH;

    final Samples input = new Samples(RUN + 2 * START);
    final Samples output = new Samples(RUN + 2 * START);

    private final SampleSource source;
    private final OutputStage amplifier;
    private final float gain;
    private int ahead;

    AmplifiedSource(SampleSource source, OutputStage amplifier, double gain) throws IOException {
        this.source = source;
        this.amplifier = amplifier;
        this.gain = (float) gain;
        ahead = source.read(input, RUN + START, START);
    }

    /** Moves on to the next run, and returns its length; 0 at the end. */
    int next() throws IOException {
        input.copyTo(RUN, input, 0, 2 * START);
        int held = ahead + (ahead == START ? source.read(input, 2 * START, RUN) : 0);
        input.clear(START + held, RUN + START - held);
        ahead = Math.max(0, held - RUN);
        Arithmetic.scale(input, 0, gain, output, 0, input.capacity());
        amplifier.amplify(output, output.capacity());
        Arithmetic.scale(output, 0, 1 / gain, output, 0, output.capacity());
        return Math.min(RUN, held);
    }
}
