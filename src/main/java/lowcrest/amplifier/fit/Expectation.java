package lowcrest.amplifier.fit;

import java.util.Comparator;
import java.util.List;
import java.util.function.ObjIntConsumer;
import java.util.stream.Stream;
import lowcrest.amplifier.polynomial.Shape;
import lowcrest.amplifier.polynomial.Term;
import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Samples;
import lowcrest.dsp.filter.Fir;
import lowcrest.dsp.meter.Likeness;
import lowcrest.dsp.meter.Signals;

/**
 * The output that each part of a looping input should give. Against the input itself, an amplifier's distortion passes for delay,
 * phase and DC. Against a small model of the amplifier it does not.
 */
record Expectation(Samples input, ObjIntConsumer<Samples> amplifier, double knownAmplitude) {
    /** The model is fitted on so many samples at most. */
    static final int MAX_SAMPLES = 1 << 14;

    static final List<Shape> WITHOUT_MEMORY = List.of(plain(3, 0, 0), plain(5, 0, 0), plain(7, 0, 0));
    private static final List<Shape> WITH_MEMORY =
            List.of(plain(3, 0, 1), plain(5, 0, 1), plain(7, 0, 1), plain(5, 1, 3), plain(7, 1, 3), plain(5, 3, 10));
    static final List<Shape> ANY =
            Stream.concat(WITHOUT_MEMORY.stream(), WITH_MEMORY.stream()).toList();

    /** Of the highest peak that the model was fitted on. Few samples lie above it. */
    private static final double KNOWN_SHARE = 0.9;

    private static final int DERIVATIVE_REACH = 8;
    private static final float[] DERIVATIVE = derivativeTaps();
    private static final int MARGIN = Term.MAX_REACH + 1;

    /** Fits the shape that does best on held-out samples. {@code heard} is the output for the input's samples from {@code first} on. */
    static Expectation fitted(Samples input, int first, Samples heard, List<Shape> shapes) {
        Samples sent = Signals.slice(input, first, heard.capacity());
        double peak = Signals.peakAmplitude(Signals.slice(sent, MARGIN, sent.capacity() - 2 * MARGIN));
        PolynomialFit fit = new PolynomialFit(sent, Likeness.of(heard, sent).undo(heard), shapes, peak);
        Shape best = shapes.stream()
                .min(Comparator.comparingDouble(shape -> fit.heldOutNmseDb(shape, PolynomialFit.CLOSE_RIDGE)))
                .orElseThrow();
        return new Expectation(input, fit.solve(best, PolynomialFit.CLOSE_RIDGE)::amplify, KNOWN_SHARE * peak);
    }

    /** The output for so many samples of the input, from {@code first} on. */
    Samples values(int first, int count) {
        Samples run = Signals.slice(input, first - MARGIN, count + 2 * MARGIN);
        amplifier.accept(run, run.capacity());
        return Signals.slice(run, MARGIN, count);
    }

    /** Whether these samples of the input stay among the amplitudes that the model knows well. */
    boolean knows(int first, int count) {
        return Arithmetic.peakPower(Signals.slice(input, first, count), 0, count) <= knownAmplitude * knownAmplitude;
    }

    /** The same as {@link #values}, and how fast it changes, per sample. */
    Curve curve(int first, int count) {
        Samples run = values(first - DERIVATIVE_REACH, count + 2 * DERIVATIVE_REACH);
        Samples slopes = new Samples(count);
        Fir.filter(run, 0, DERIVATIVE, slopes, 0, count);
        return new Curve(Signals.slice(run, DERIVATIVE_REACH, count), slopes);
    }

    record Curve(Samples values, Samples slopes) {}

    private static Shape plain(int order, int lead, int memory) {
        return new Shape(order, lead, memory, 0, 0, 0);
    }

    /** x′[n] = Σ (−1)^(k+1)·(x[n + k] − x[n − k])/k, under a raised-cosine window. */
    private static float[] derivativeTaps() {
        int reach = DERIVATIVE_REACH;
        float[] taps = new float[2 * reach + 1];
        for (int k = 1; k <= reach; k++) {
            taps[reach + k] =
                    (float) ((k % 2 == 0 ? -1 : 1) * Math.pow(Math.cos(Math.PI * k / (2 * reach + 2)), 2) / k);
            taps[reach - k] = -taps[reach + k];
        }
        return taps;
    }
}
