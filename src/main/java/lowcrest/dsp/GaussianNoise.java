package lowcrest.dsp;

import java.util.SplittableRandom;

/** Seeded circular white Gaussian noise. It is drawn in blocks, so how a stream is cut changes nothing. */
public final class GaussianNoise {
    private static final int BLOCK = 256;

    private final SplittableRandom random;
    private final Samples block = new Samples(BLOCK);
    private final float[] radii = new float[BLOCK];
    private int used = BLOCK;

    public GaussianNoise(long seed) {
        random = new SplittableRandom(seed);
    }

    /** Adds noise with E|n|² = {@code power} to each sample. */
    public void add(Samples x, int from, int count, double power) {
        float deviation = (float) Math.sqrt(power);
        for (int done = 0, run; done < count; done += run) {
            if (used == BLOCK) {
                draw();
            }
            run = Math.min(count - done, BLOCK - used);
            Arithmetic.addScaled(block, used, deviation, x, from + done, run);
            used += run;
        }
    }

    /** Of each 64 bits, 44 set the radius, which makes its tail exact down to a probability of 10⁻¹³, and 20 the angle. */
    private void draw() {
        float[] turns = block.re;
        for (int n = 0; n < BLOCK; n++) {
            long bits = random.nextLong();
            radii[n] = (float) (bits >>> 19 | 1) * 0x1p-45f;
            turns[n] = Float.intBitsToFloat(((int) bits & 0xfffff) << 3 | 0x3f800004) - 1.5f;
        }
        BoxMuller.transform(radii, block, BLOCK);
        used = 0;
    }
}
