package lowcrest.lab.analysis;

import java.util.BitSet;
import lowcrest.dsp.Rails;
import lowcrest.dsp.Samples;

/** A long run of the stream, on its way from the thread that finds its bursts to the one that takes its spectra. */
final class SampleStretch {
    /** How far the search for the noise floor looks ahead. */
    static final int CAPACITY = 1 << 21;

    final Samples x = new Samples(CAPACITY);

    /** Which half segments hold part of a burst, counting from the one in which {@link #start} lies. */
    final BitSet burstHalves = new BitSet();

    /** The first sample's place in the stream. */
    long start;

    /** How many samples have been judged; the rest move to the next stretch. */
    int count;

    /** Whether nothing before it was a burst after all. */
    boolean withdraws;

    /** Whether the stream so far has had an invalid sample; until then, nothing need look for one. */
    boolean mayHoldNan;

    /** Whether any of these samples is invalid. */
    boolean holdsNan(int from, int to) {
        return mayHoldNan && Float.isNaN(Rails.sum(x.re, from, to));
    }

    void reset(long place) {
        start = place;
        withdraws = false;
        burstHalves.clear();
    }

    /** The bit for one of its samples. */
    int half(int index, int fftSize) {
        return (int) ((start & (fftSize / 2 - 1)) + index) / (fftSize / 2);
    }
}
