package lowcrest.dsp.transform;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.concurrent.ThreadPoolExecutor;
import lowcrest.Fixtures;
import lowcrest.dsp.Arithmetic;
import lowcrest.dsp.Samples;
import lowcrest.dsp.filter.Windows;
import lowcrest.dsp.meter.Leakage;
import lowcrest.dsp.meter.LeakageMeter;
import org.jtransforms.fft.DoubleFFT_1D;
import org.jtransforms.fft.FloatFFT_1D;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.visnow.jlargearrays.ConcurrencyUtils;

class TransformTest {
    @ParameterizedTest
    @ValueSource(ints = {1, 2, 4, 8, 16, 32, 64, 128, 256, 512, 1024, 2048})
    void fftAgreesWithJTransformsAndInverts(int size) {
        Samples x = Fixtures.noise(size, size);
        float[] reference = new float[2 * size];
        for (int n = 0; n < size; n++) {
            reference[2 * n] = x.re[n];
            reference[2 * n + 1] = x.im[n];
        }
        new FloatFFT_1D(size).complexForward(reference);
        Samples y = Fixtures.copy(x);
        Fft fft = new Fft(size);
        fft.forward(y);
        for (int k = 0; k < size; k++) {
            assertEquals(reference[2 * k], y.re[k], 1e-4);
            assertEquals(reference[2 * k + 1], y.im[k], 1e-4);
        }
        fft.inverse(y);
        Arithmetic.scale(y, 0, 1f / size, y, 0, size);
        Fixtures.assertClose(x, y, size, 1e-5f);
    }

    @ParameterizedTest
    @CsvSource({"2, 1", "2, 8", "4, 1", "4, 4"})
    void fftTwinsAgree(int radix, int done) {
        Fixtures.requireVectors();
        FftPass pass = new FftPass(radix, 256, Fft.GROUP, done);
        Samples x = Fixtures.noise(259, done);
        Samples vector = new Samples(256);
        Samples scalar = new Samples(256);
        pass.run(x.re, x.im, 3, vector.re, vector.im);
        pass.runScalar(x.re, x.im, 3, scalar.re, scalar.im);
        Fixtures.assertClose(scalar, vector, 256, 1e-6f);
        FftColumns.transform(x.re, x.im, 32, vector.re, vector.im, 0);
        FftColumns.transformScalar(x.re, x.im, 32, scalar.re, scalar.im, 0);
        Fixtures.assertClose(scalar, vector, 256, 2e-6f);
    }

    @Test
    void hadamardIsTheSylvesterMatrix() {
        for (int column = 0; column < 16; column++) {
            Samples x = new Samples(16);
            x.im[column] = 4;
            Hadamard.transform(x, 16);
            for (int row = 0; row < 16; row++) {
                assertEquals(Integer.bitCount(row & column) % 2 == 0 ? 1 : -1, x.im[row]);
            }
        }
    }

    @ParameterizedTest
    @ValueSource(doubles = {-1.1, 0.7, 1.5})
    void leakageIsThePowerRatioOfTwoTones(double channelsAway) {
        int count = 40000;
        Samples x = Fixtures.tone(count, 0.03, 1);
        Arithmetic.addScaled(Fixtures.tone(count, channelsAway / 4, 0.03), 0, 1, x, 0, count);
        Arithmetic.weight(x, 0, Windows.hann(count), 0, x, 0, count);
        Leakage leakage = new Leakage();
        new LeakageMeter(4).measure(x, count, leakage);
        assertEquals(-20 * Math.log10(0.03), leakage.aclrDb(), 0.05);
    }

    /** A power of two that JTransforms would share among threads, a size with small factors, and a prime. */
    @ParameterizedTest
    @ValueSource(ints = {1, 1 << 15, 1000, 10_007})
    void theLibrarysDftPutsAToneInItsBinAndInvertsOnOneThread(int size) {
        int bin = size / 3;
        Samples tone = Fixtures.tone(size, (double) bin / size, 1);
        Samples x = Fixtures.copy(tone);
        // Other tests call JTransforms themselves, and may have used its threads.
        ThreadPoolExecutor threads = (ThreadPoolExecutor) ConcurrencyUtils.getThreadPool();
        long tasks = threads.getTaskCount();
        Dft dft = Dft.of(size);
        dft.forward(x);
        Arithmetic.scale(x, 0, 1f / size, x, 0, size);
        for (int k = 0; k < size; k++) {
            assertEquals(k == bin ? 1 : 0, Math.sqrt(x.power(k)), 1e-6);
        }
        dft.inverse(x);
        Fixtures.assertClose(tone, x, size, 1e-6f);
        assertEquals(tasks, threads.getTaskCount());
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 16, 53, 106, 1706})
    void theChirpDftAgreesWithJTransformsAtAnySize(int size) {
        Samples x = Fixtures.noise(size, size);
        double[] reference = new double[2 * size];
        for (int n = 0; n < size; n++) {
            reference[2 * n] = x.re[n];
            reference[2 * n + 1] = x.im[n];
        }
        new DoubleFFT_1D(size).complexForward(reference);
        new ChirpDft(size).forward(x);
        for (int k = 0; k < size; k++) {
            assertEquals(
                    0, Math.hypot(x.re[k] - reference[2 * k], x.im[k] - reference[2 * k + 1]), 1e-5 * Math.sqrt(size));
        }
    }
}
