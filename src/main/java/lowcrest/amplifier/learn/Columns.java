package lowcrest.amplifier.learn;

import java.util.Arrays;
import lowcrest.amplifier.polynomial.Branches;
import lowcrest.amplifier.polynomial.Term;
import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Samples;
import lowcrest.dsp.meter.Signals;
import org.ejml.data.ZMatrixRMaj;

/** Works out, for a run of drive, what each weight of a {@link ModelTerms} adds to an excerpt of the output. An instance serves one thread. */
final class Columns {
    /** Borrows the transform of one weight's column. */
    interface Reader {
        void take(int weight, ExcerptTransform column);
    }

    private final ModelTerms terms;
    private final ExcerptTransform transform;
    private final int length;
    private final Samples input;
    private final Samples gain;
    private final Samples column;
    private final float[][] splines;

    /** The amplitude over the memory terms' scale, to each power. */
    private final float[][] powers;

    private final double[] values = new double[4];

    Columns(ModelTerms terms, int oversample) {
        this.terms = terms;
        transform = new ExcerptTransform(oversample);
        length = transform.samples();
        input = new Samples(length + 2 * ModelTerms.REACH);
        gain = new Samples(length);
        column = new Samples(length);
        splines = new float[ModelTerms.SPLINES][length];
        powers = new float[Branches.USUAL_DEGREE + 1][input.capacity()];
    }

    /**
     * Hands the reader each column that is not all zeros, for the run at {@code from}, which has {@link ModelTerms#REACH} more samples on both sides.
     * It then returns the transform of the output with these weights.
     */
    ExcerptTransform of(Samples drive, int from, ZMatrixRMaj weights, Reader reader) {
        drive.copyTo(from - ModelTerms.REACH, input, 0, input.capacity());
        ModulatorFaults.of(terms, weights).apply(input, input.capacity());
        Samples output = Signals.slice(input, ModelTerms.REACH, length);
        for (int k = 0, used = evaluateSplines(weights); k < used; k++) {
            Arithmetic.weight(input, ModelTerms.REACH, splines[k], 0, column, 0, length);
            reader.take(k, transform.of(column, 0));
        }
        Arithmetic.multiply(output, 0, length, gain, 1, 0);

        raiseAmplitudes();
        Samples plain = new Samples(length);
        for (int m = 0; m < terms.memory.size(); m++) {
            Term term = terms.memory.get(m);
            int at = ModelTerms.REACH - term.delay();
            Arithmetic.weight(input, at, powers[term.power()], at - term.lag(), column, 0, length);
            Arithmetic.weight(input, ModelTerms.REACH, powers[term.power()], ModelTerms.REACH, plain, 0, length);
            Arithmetic.addScaled(plain, 0, -1, column, 0, length);
            addWeighted(column, weights, ModelTerms.SPLINES + m, output, length);
            reader.take(ModelTerms.SPLINES + m, transform.of(column, 0));
        }

        // A small change of the image or the leak passes the amplifier with about the gain that the drive has there.
        Arithmetic.affine(drive, from, 1, 0, 0, -1, 0, 0, column, 0, length);
        Arithmetic.multiply(column, 0, length, gain, 1, 0);
        reader.take(terms.image(), transform.of(column, 0));
        reader.take(terms.leak(), transform.of(gain, 0));
        return transform.of(output, 0);
    }

    /** Adds x times one of the weights to y. */
    static void addWeighted(Samples x, ZMatrixRMaj weights, int weight, Samples y, int count) {
        float im = (float) weights.getImag(weight, 0);
        Arithmetic.addScaled(x, 0, (float) weights.getReal(weight, 0), y, 0, count);
        Arithmetic.addScaled(x.im, 0, -im, y.re, 0, count);
        Arithmetic.addScaled(x.re, 0, im, y.im, 0, count);
    }

    /** Fills in each sample's splines and its gain, and returns how many of the splines the run reaches. */
    private int evaluateSplines(ZMatrixRMaj weights) {
        int used = 0;
        for (float[] spline : splines) {
            Arrays.fill(spline, 0);
        }
        for (int n = 0; n < length; n++) {
            int first = ModelTerms.splinesAt(input.power(ModelTerms.REACH + n), values);
            double re = 1;
            double im = 0;
            for (int k = Math.max(0, first); k < first + 4; k++) {
                splines[k][n] = (float) values[k - first];
                re += values[k - first] * weights.data[2 * k];
                im += values[k - first] * weights.data[2 * k + 1];
            }
            gain.re[n] = (float) re;
            gain.im[n] = (float) im;
            used = Math.max(used, first + 4);
        }
        return used;
    }

    private void raiseAmplitudes() {
        for (int n = 0; n < input.capacity(); n++) {
            powers[1][n] = (float) (Math.sqrt(input.power(n)) / ModelTerms.MEMORY_SCALE);
        }
        for (int power = 2; power < powers.length; power++) {
            Arithmetic.multiply(powers[power - 1], 0, powers[1], 0, powers[power], 0, input.capacity());
        }
    }
}
