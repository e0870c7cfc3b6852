package lowcrest.coding.wavelet;

import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Samples;

/**
 * Symbols to chips and back. Each symbol adds its row of a {@link WaveletMatrix}, from its group's first chip, and the tail
 * wraps round to the start. The matrix is never formed: each step of its growth is one butterfly and one delay on the polyphase
 * streams, so a chip costs log₂ of the length. Symbols of unit energy give chips of unit energy.
 */
public final class Spreader {
    /** One stream after another, each with a value for every {@code rows} chips. */
    private Samples streams = new Samples(0);

    private Samples spare = new Samples(0);
    private int rows;
    private int width;

    /** Writes {@code count} chips, which must be whole groups. */
    public void spread(Spreading spreading, Samples symbols, Samples chips, int count) {
        start(spreading, count);
        streams.clear(0, count);
        for (int s = 0, group = spreading.groupSymbols(); s < group; s++) {
            copy(symbols, s, group, streams, first(spreading, s), spreading.stride(), width / spreading.stride());
        }
        for (int step = spreading.matrix().steps() - 1; step >= 0; step--) {
            butterflies(spreading.matrix().span(step));
            delay(spreading.matrix().span(step), (1 << step) % width);
        }
        hadamard();
        for (int row = 0; row < rows; row++) {
            copy(streams, row * width, 1, chips, row, rows, width);
        }
        Arithmetic.scale(chips, 0, (float) (1 / Math.sqrt(spreading.terms())), chips, 0, count);
    }

    /** Correlates the chips with each symbol's row, which undoes {@link #spread}. */
    public void despread(Spreading spreading, Samples chips, int count, Samples symbols) {
        start(spreading, count);
        int length = spreading.matrix().length();
        for (int row = 0; row < rows; row++) {
            copy(chips, row, rows, streams, row * width, 1, width);
        }
        hadamard();
        for (int step = 0; step < spreading.matrix().steps(); step++) {
            delay(spreading.matrix().span(step), width - (1 << step) % width);
            butterflies(spreading.matrix().span(step));
        }
        for (int s = 0, group = spreading.groupSymbols(); s < group; s++) {
            copy(streams, first(spreading, s), spreading.stride(), symbols, s, group, width / spreading.stride());
        }
        float gain = (float) (Math.sqrt(spreading.terms()) / length);
        Arithmetic.scale(symbols, 0, gain, symbols, 0, spreading.symbols(count));
    }

    private void start(Spreading spreading, int count) {
        rows = spreading.matrix().rows();
        width = count / rows;
        if (streams.capacity() < count) {
            streams = new Samples(count);
            spare = new Samples(count / 2);
        }
    }

    /** Where the stream of a group's symbol starts. */
    private int first(Spreading spreading, int symbol) {
        return (spreading.user() == Spreading.ALL_ROWS ? symbol : spreading.user()) * width;
    }

    private void hadamard() {
        for (int span = 1; span < rows; span *= 2) {
            butterflies(span);
        }
    }

    /** (a, b) ← (a + b, a − b), on the pairs of streams that are so far apart. */
    private void butterflies(int span) {
        int count = span * width;
        for (int a = 0, b = count; a < rows * width; a += 2 * count, b += 2 * count) {
            Arithmetic.addScaled(streams, b, 1, streams, a, count);
            Arithmetic.scale(streams, b, -2, streams, b, count);
            Arithmetic.addScaled(streams, a, 1, streams, b, count);
        }
    }

    /** Rotates the second stream of each such pair. */
    private void delay(int span, int places) {
        for (int row = span; row < rows; row = (row + 1) | span) {
            int at = row * width;
            streams.copyTo(at + width - places, spare, 0, places);
            streams.copyTo(at, streams, at + places, width - places);
            spare.copyTo(0, streams, at, places);
        }
    }

    private static void copy(Samples x, int from, int fromStep, Samples y, int at, int atStep, int count) {
        for (int n = 0; n < count; n++) {
            y.re[at + n * atStep] = x.re[from + n * fromStep];
            y.im[at + n * atStep] = x.im[from + n * fromStep];
        }
    }
}
