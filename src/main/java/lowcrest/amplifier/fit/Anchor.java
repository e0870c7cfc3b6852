package lowcrest.amplifier.fit;

import java.util.Comparator;
import java.util.stream.IntStream;
import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Correlator;
import lowcrest.dsp.Fft;
import lowcrest.dsp.Samples;
import lowcrest.dsp.Signals;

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
    private static final int ZERO_PADDING = 8;

    /** A line's frequency, and the share of the energy in it. */
    private record Peak(double radPerSample, double coherence) {}

    /** The best of a few pieces of the output: its strongest, and others in case that is interference. */
    static Anchor find(Samples x, Samples y) {
        int length = Math.min(PIECE, Math.min(x.capacity(), y.capacity()) / 2);
        int last = y.capacity() - length;
        Correlator sums = new Correlator();
        int strongest = IntStream.iterate(0, at -> at <= last, at -> at + length / 2)
                .boxed()
                .max(Comparator.comparingDouble(at -> sums.energy(y, at, length)))
                .orElseThrow();
        Fft fft = new Fft(Integer.highestOneBit(2 * (x.capacity() + length) - 1));
        Samples inputSpectrum = envelope(x, 0, x.capacity() + length, fft.size());
        fft.forward(inputSpectrum);
        return IntStream.of(strongest, last / 4, last / 2, last - last / 4)
                .mapToObj(at -> match(x, inputSpectrum, fft, Signals.slice(y, at, length), at))
                .max(Comparator.comparingDouble(anchor -> Math.max(anchor.coherence, anchor.mirroredCoherence)))
                .orElseThrow();
    }

    private static Anchor match(Samples x, Samples inputSpectrum, Fft fft, Samples piece, int at) {
        int length = piece.capacity();
        Samples likeness = envelope(piece, 0, length, fft.size());
        fft.forward(likeness);
        conjugate(likeness);
        Arithmetic.multiply(likeness, 0, fft.size(), inputSpectrum, 1, 0);
        fft.inverse(likeness);
        int lag = 0;
        for (int n = 1; n < x.capacity(); n++) {
            lag = likeness.re[n] > likeness.re[lag] ? n : lag;
        }
        Samples sent = Signals.slice(x, lag, length);
        Peak mirrored = peak(piece, sent);
        conjugate(sent);
        Peak direct = peak(piece, sent);
        return new Anchor(at + length / 2, lag + length / 2, direct.radPerSample, direct.coherence, mirrored.coherence);
    }

    /** Of the product a·b. */
    private static Peak peak(Samples a, Samples b) {
        int length = a.capacity();
        Fft fft = new Fft(ZERO_PADDING * Integer.highestOneBit(length));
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
