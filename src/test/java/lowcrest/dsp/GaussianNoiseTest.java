package lowcrest.dsp;

import static org.junit.jupiter.api.Assertions.assertEquals;

import lowcrest.Fixtures;
import org.junit.jupiter.api.Test;

class GaussianNoiseTest {
    /** No run is long enough to count events at 10⁻⁹, so the transform is checked on the inputs that make them. */
    @Test
    void theTransformIsExactFarIntoTheTail() {
        Fixtures.requireVectors();
        int count = 4096;
        float[] u = new float[count];
        Samples x = new Samples(count);
        Samples exact = new Samples(count);
        for (int n = 0; n < count; n++) {
            u[n] = (float) Math.pow(2, -45.0 * n / (count - 1));
            x.re[n] = (n * 1237 % count) / (float) count - 0.5f;
            exact.re[n] = (float) (Math.sqrt(-Math.log(u[n])) * Math.cos(2 * Math.PI * x.re[n]));
            exact.im[n] = (float) (Math.sqrt(-Math.log(u[n])) * Math.sin(2 * Math.PI * x.re[n]));
        }
        Samples twin = Fixtures.copy(x);
        BoxMuller.transformScalar(u, twin, count);
        BoxMuller.transform(u, x, count);
        Fixtures.assertClose(exact, x, count, 5e-6f);
        Fixtures.assertClose(exact, twin, count, 5e-6f);
    }

    @Test
    void railsPassEachLevelAsOftenAsTheorySays() {
        int count = 1 << 20;
        Samples x = new Samples(count);
        new GaussianNoise(1).add(x, 0, count, 2);
        double[] q = {0.5, 0.158655, 0.0227501, 1.34990e-3, 3.16712e-5};
        for (int sigmas = 0; sigmas < q.length; sigmas++) {
            for (float[] rail : new float[][] {x.re, x.im}) {
                for (int sign = -1; sign <= 1; sign += 2) {
                    double expected = q[sigmas] * count;
                    assertEquals(expected, Rails.countAtLeast(rail, 0, count, sign, sigmas), 4 * Math.sqrt(expected));
                }
            }
        }
        assertEquals(0, new Correlator().correlate(x, 0, x, 1, count - 1).magnitude() / count, 0.008);
    }

    @Test
    void cuttingTheStreamChangesNothing() {
        Samples cut = new Samples(990);
        GaussianNoise noise = new GaussianNoise(5);
        for (int from = 0, run = 0; from < 990; from += run) {
            noise.add(cut, from, ++run, 1);
        }
        Fixtures.assertClose(Fixtures.noise(990, 5), cut, 990, 0);
    }
}
