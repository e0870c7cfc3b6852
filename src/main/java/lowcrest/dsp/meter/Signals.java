package lowcrest.dsp.meter;

import java.util.function.IntFunction;
import java.util.function.ObjIntConsumer;
import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Decibels;
import lowcrest.dsp.Samples;
import lowcrest.dsp.filter.SincInterpolator;
import lowcrest.dsp.transform.Dft;

/** Whole buffers as values, for work that is off the streaming path. A loop is a buffer that repeats without end. */
public final class Signals {
    /** More than any stage remembers or looks ahead. */
    private static final int LOOP_MARGIN = 1024;

    /** A DFT of any size takes up to 450 bytes for each sample. */
    private static final int LONGEST_DFT = 1 << 18;

    private static final int INTERPOLATED_RUN = 4096;

    private Signals() {}

    /** So many samples of a loop, from any position. */
    public static Samples slice(Samples loop, long from, int count) {
        Samples out = new Samples(count);
        for (int done = 0, length; done < count; done += length) {
            int at = Math.floorMod(from + done, loop.capacity());
            length = Math.min(count - done, loop.capacity() - at);
            loop.copyTo(at, out, done, length);
        }
        return out;
    }

    public static Samples scaled(Samples x, double gain) {
        Samples out = new Samples(x.capacity());
        Arithmetic.scale(x, 0, (float) gain, out, 0, x.capacity());
        return out;
    }

    public static Samples withPower(Samples x, double meanPower) {
        return scaled(x, Math.sqrt(meanPower / meanPower(x)));
    }

    public static double meanPower(Samples x) {
        double energy = 0;
        for (int n = 0; n < x.capacity(); n++) {
            energy += x.power(n);
        }
        return energy / x.capacity();
    }

    public static double powerDbfs(Samples x) {
        return Decibels.ofPower(meanPower(x));
    }

    public static double peakAmplitude(Samples x) {
        return Math.sqrt(Arithmetic.peakPower(x, 0, x.capacity()));
    }

    public static double paprDb(Samples x) {
        return Decibels.ofPower(Arithmetic.peakPower(x, 0, x.capacity()) / meanPower(x));
    }

    /** One period of what a stage that works in place makes of a loop. */
    public static Samples through(Samples loop, ObjIntConsumer<Samples> stage) {
        Samples run = slice(loop, -LOOP_MARGIN, loop.capacity() + 2 * LOOP_MARGIN);
        stage.accept(run, run.capacity());
        return slice(run, LOOP_MARGIN, loop.capacity());
    }

    /** The same loop in another number of samples, by cutting or padding its DFT. A long one is interpolated, which takes less memory. */
    public static Samples resampled(Samples loop, int length) {
        return resampled(loop, length, Dft::of);
    }

    /** Resamples with the transforms that {@code dfts} makes for each size. */
    public static Samples resampled(Samples loop, int length, IntFunction<Dft> dfts) {
        if (length == loop.capacity()) {
            return loop;
        } else if (Math.max(length, loop.capacity()) > LONGEST_DFT) {
            return interpolated(loop, length);
        }
        Samples spectrum = scaled(loop, 1.0 / loop.capacity());
        dfts.apply(loop.capacity()).forward(spectrum);
        Samples out = withBins(spectrum, length);
        dfts.apply(length).inverse(out);
        return out;
    }

    private static Samples interpolated(Samples loop, int length) {
        double step = (double) loop.capacity() / length;
        SincInterpolator interpolator = SincInterpolator.toTheEdge(step);
        int reach = interpolator.reach();
        Samples out = new Samples(length);
        for (int done = 0; done < length; done += INTERPOLATED_RUN) {
            long first = (long) (done * step) - reach;
            Samples run = slice(loop, first, (int) (INTERPOLATED_RUN * step) + 2 * reach + 2);
            for (int n = done; n < Math.min(length, done + INTERPOLATED_RUN); n++) {
                double at = n * step - (double) first;
                interpolator.interpolate(run, (int) at, at - (int) at, out, n);
            }
        }
        return out;
    }

    /** A DFT with more or fewer bins at its edges. */
    public static Samples withBins(Samples spectrum, int length) {
        Samples out = new Samples(length);
        int half = (Math.min(length, spectrum.capacity()) - 1) / 2;
        spectrum.copyTo(0, out, 0, half + 1);
        spectrum.copyTo(spectrum.capacity() - half, out, length - half, half);
        return out;
    }
}
