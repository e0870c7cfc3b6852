package lowcrest;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.util.Arrays;
import java.util.SplittableRandom;
import lowcrest.dsp.GaussianNoise;
import lowcrest.dsp.Samples;
import lowcrest.dsp.Simd;
import lowcrest.waveform.ChannelTrack;
import lowcrest.waveform.Equalizer;

/** Seeded inputs, and the things outside the checkout that some tests need. */
public final class Fixtures {
    private Fixtures() {}

    public static Samples noise(int count, long seed) {
        Samples x = new Samples(count);
        new GaussianNoise(seed).add(x, 0, count, 1);
        return x;
    }

    public static Samples tone(int count, double cyclesPerSample, double amplitude) {
        Samples x = new Samples(count);
        for (int n = 0; n < count; n++) {
            x.re[n] = (float) (amplitude * Math.cos(2 * Math.PI * cyclesPerSample * n));
            x.im[n] = (float) (amplitude * Math.sin(2 * Math.PI * cyclesPerSample * n));
        }
        return x;
    }

    public static Samples copy(Samples x) {
        Samples copy = new Samples(x.capacity());
        x.copyTo(0, copy, 0, x.capacity());
        return copy;
    }

    public static byte[] bytes(int count, long seed) {
        byte[] bytes = new byte[count];
        new SplittableRandom(seed).nextBytes(bytes);
        return bytes;
    }

    public static void assertClose(Samples expected, Samples actual, int count, float tolerance) {
        assertArrayEquals(Arrays.copyOf(expected.re, count), Arrays.copyOf(actual.re, count), tolerance);
        assertArrayEquals(Arrays.copyOf(expected.im, count), Arrays.copyOf(actual.im, count), tolerance);
    }

    /** Skips the test where something is missing, except in CI, where that is a failure. */
    public static void require(boolean present, String what) {
        if (System.getenv("CI") != null) {
            assertTrue(present, what + " is missing");
        }
        assumeTrue(present, what + " is missing");
    }

    /**
     * For a test that compares a vector kernel with its scalar twin, and would otherwise compare the twin with itself. It fails in
     * a JVM without the vector module. On a processor that cannot run the kernels it is skipped, except in CI.
     */
    public static void requireVectors() {
        assertTrue(
                ModuleLayer.boot().findModule("jdk.incubator.vector").isPresent(),
                "there are no vector kernels; start the JVM with @src/main/jvm.options");
        require(Simd.ENABLED, "a processor for the vector kernels (on x86, one with AVX2)");
    }

    /** A channel that is known and does not move. */
    public static ChannelTrack still(Samples response, float noise, Equalizer equalizer) {
        float[] noises = new float[response.capacity()];
        Arrays.fill(noises, noise);
        return new ChannelTrack() {
            @Override
            public void nextBlock(Samples out) {
                response.copyTo(0, out, 0, noises.length);
            }

            @Override
            public float[] noise() {
                return noises;
            }

            @Override
            public Equalizer equalizer() {
                return equalizer;
            }
        };
    }
}
