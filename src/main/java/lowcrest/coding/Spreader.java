package lowcrest.coding;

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
        for (int delay = spreading.matrix().length() / rows / 2; delay > 0; delay /= 2) {
            for (int row = 0; row < rows; row += 2) {
                butterfly(row, row + 1);
                rotate(row + 1, delay % width);
            }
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
        for (int delay = 1; delay < length / rows; delay *= 2) {
            for (int row = 0; row < rows; row += 2) {
                rotate(row + 1, width - delay % width);
                butterfly(row, row + 1);
            }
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
            for (int row = 0; row < rows; row += 2 * span) {
                butterfly(row * width, (row + span) * width, span * width);
            }
        }
    }

    private void butterfly(int row, int other) {
        butterfly(row * width, other * width, width);
    }

    /** (a, b) ← (a + b, a − b). */
    private void butterfly(int a, int b, int count) {
        Arithmetic.addScaled(streams, b, 1, streams, a, count);
        Arithmetic.scale(streams, b, -2, streams, b, count);
        Arithmetic.addScaled(streams, a, 1, streams, b, count);
    }

    private void rotate(int row, int delay) {
        int at = row * width;
        streams.copyTo(at, spare, 0, width);
        spare.copyTo(0, streams, at + delay, width - delay);
        spare.copyTo(width - delay, streams, at, delay);
    }

    private static void copy(Samples x, int from, int fromStep, Samples y, int at, int atStep, int count) {
        for (int n = 0; n < count; n++) {
            y.re[at + n * atStep] = x.re[from + n * fromStep];
            y.im[at + n * atStep] = x.im[from + n * fromStep];
        }
    }
}
