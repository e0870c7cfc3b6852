package lowcrest.amplifier.fit;

import java.util.Comparator;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Samples;
import lowcrest.dsp.meter.Signals;
import lowcrest.dsp.transform.Dft;

/**
 * One place where the output is known to be the input. Envelopes give the delay, since neither a carrier offset nor a swap of I
 * and Q changes them; the offset is then the peak in the spectrum of y·x*.
 *
 * @param outputAt the middle of the piece that was matched
 * @param inputAt the same place in the input
 * @param coherence the share of the piece's energy that the input explains
 * @param mirroredCoherence the same for the input's conjugate
 */
record Anchor(int outputAt, int inputAt, double radPerSample, double coherence, double mirroredCoherence) {
    private static final int PIECE = 4096;
    private static final int LONGEST_FFT = 1 << 15;
    private static final int ZERO_PADDING = 8;

    /** A line's frequency, and the share of the energy in it. */
    private record Peak(double radPerSample, double coherence) {}

    /** The best of a few pieces of the output's samples [from, to): the strongest, and others in case that is interference. */
    static Anchor find(Samples x, Samples y, int from, int to, RecorderFaults rough) {
        int length = Math.min(PIECE, Math.min(x.capacity(), to - from) / 2);
        int last = to - from - length;
        IntFunction<Samples> pieceAt = at -> rough.withoutDc(Signals.slice(y, from + at, length));
        int strongest = IntStream.iterate(0, at -> at <= last, at -> at + length / 2)
                .mapToObj(at -> Map.entry(at, Signals.meanPower(pieceAt.apply(at))))
                .max(Map.Entry.comparingByValue())
                .orElseThrow()
                .getKey();
        return IntStream.of(strongest, last / 4, last / 2, last - last / 4)
                .mapToObj(at -> match(x, atUnitPower(pieceAt.apply(at)), from + at))
                .max(Comparator.comparingDouble(anchor -> Math.max(anchor.coherence, anchor.mirroredCoherence)))
                .orElseThrow();
    }

    private static Anchor match(Samples x, Samples piece, int at) {
        int length = piece.capacity();
        int lag = bestLag(x, piece);
        Samples sent = atUnitPower(Signals.slice(x, lag, length));
        Peak mirrored = peak(piece, sent);
        conjugate(sent);
        Peak direct = peak(piece, sent);
        return new Anchor(at + length / 2, lag + length / 2, direct.radPerSample, direct.coherence, mirrored.coherence);
    }

    /** Where in the loop the envelope is most like the piece's. The loop is correlated a part at a time, by overlap and save. */
    private static int bestLag(Samples x, Samples piece) {
        int length = piece.capacity();
        Dft fft = Dft.of(Math.min(LONGEST_FFT, Integer.highestOneBit(2 * (x.capacity() + length) - 1)));
        Samples wanted = envelope(piece, 0, length, fft.size());
        fft.forward(wanted);
        conjugate(wanted);
        int lag = 0;
        float best = 0;
        for (int first = 0; first < x.capacity(); first += fft.size() - length) {
            Samples likeness = envelope(x, first, fft.size(), fft.size());
            fft.forward(likeness);
            Arithmetic.multiply(likeness, 0, fft.size(), wanted, 1, 0);
            fft.inverse(likeness);
            for (int n = 0; n < Math.min(fft.size() - length, x.capacity() - first); n++) {
                if (likeness.re[n] > best) {
                    best = likeness.re[n];
                    lag = first + n;
                }
            }
        }
        return lag;
    }

    private static Samples atUnitPower(Samples x) {
        return Signals.scaled(x, 1 / (Math.sqrt(Signals.meanPower(x)) + Float.MIN_NORMAL));
    }

    /** Finds the strongest line in the spectrum of the product a·b. */
    private static Peak peak(Samples a, Samples b) {
        int length = a.capacity();
        Dft fft = Dft.of(ZERO_PADDING * Integer.highestOneBit(length));
        Samples product = new Samples(fft.size());
        a.copyTo(0, product, 0, length);
        Arithmetic.multiply(product, 0, length, b, 1, 0);
        fft.forward(product);
        int best = 0;
        for (int bin = 1; bin < fft.size(); bin++) {
            best = product.power(bin) > product.power(best) ? bin : best;
        }
        double most = Signals.meanPower(a) * Signals.meanPower(b) * length * length;
        return new Peak(
                Math.IEEEremainder(2 * Math.PI * best / fft.size(), 2 * Math.PI),
                most > 0 ? product.power(best) / most : 0);
    }

    /** The amplitudes of a loop, less their mean, padded with zeros. */
    private static Samples envelope(Samples loop, int from, int count, int size) {
        Samples out = new Samples(size);
        double mean = 0;
        for (int n = 0; n < count; n++) {
            out.re[n] = (float) Math.sqrt(loop.power((from + n) % loop.capacity()));
            mean += (double) out.re[n] / count;
        }
        for (int n = 0; n < count; n++) {
            out.re[n] -= (float) mean;
        }
        return out;
    }

    private static void conjugate(Samples x) {
        Arithmetic.scale(x.im, 0, -1, x.im, 0, x.capacity());
    }
}
