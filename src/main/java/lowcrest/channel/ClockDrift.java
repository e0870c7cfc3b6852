package lowcrest.channel;

import java.util.Arrays;
import lowcrest.dsp.Samples;
import lowcrest.dsp.filter.Fir;

/** Resamples as a receiver does whose clock is slower than the sender's by ε: output n is the input at n·(1 + ε). */
final class ClockDrift {
    /** The fraction of a sample is held for this many outputs; at 40 ppm it moves by a thousandth. */
    private static final int HOLD = 32;

    private static final int PHASES = 1024;

    private final double error;
    private final int half;
    private final float[][] kernels = new float[PHASES][];
    private final Samples line;
    private final int memory;
    private long taken;
    private long given;

    ClockDrift(double ppm, int oversample, int maxCount) {
        error = ppm * 1e-6;
        half = Interpolator.halfWidth(oversample);
        Arrays.setAll(kernels, phase -> Interpolator.kernel(2 * half, half - 1 + (phase + 0.5) / PHASES, oversample));
        memory = 2 * half + 8;
        line = new Samples(memory + maxCount);
    }

    /** How many samples have come out once so many have gone in. */
    long outputs(long inputs) {
        return error == 0 ? inputs : Math.max(0, (long) ((inputs - half - 2) / (1 + error)));
    }

    /** Replaces the first {@code count} samples, and returns how many there now are. */
    int apply(Samples x, int count) {
        if (error == 0) {
            return count;
        }
        x.copyTo(0, line, memory, count);
        long lineStart = taken - memory;
        taken += count;
        int total = (int) (outputs(taken) - given);
        for (int done = 0; done < total; ) {
            int run = (int) Math.min(total - done, HOLD - given % HOLD);
            long ahead = (long) Math.floor((given - given % HOLD + HOLD / 2.0) * error * PHASES);
            long first = given + Math.floorDiv(ahead, PHASES) - (half - 1);
            Fir.filter(line, (int) (first - lineStart), kernels[Math.floorMod(ahead, PHASES)], x, done, run);
            done += run;
            given += run;
        }
        line.copyTo(count, line, 0, memory);
        return total;
    }
}
