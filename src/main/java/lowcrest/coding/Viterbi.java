package lowcrest.coding;

import java.util.Arrays;

/**
 * Soft Viterbi decoding of one terminated codeword, cut into sixteen overlapping windows that run side by side in vector
 * lanes. A window's first overlap settles its metrics and its last lets the survivors merge; only the part between is
 * kept. Beyond the codeword's ends the windows are fed firm zeros, which is what the encoder held there.
 */
final class Viterbi {
    static final int MAX_SOFT = 255;

    private static final int LANES = Trellis.LANES;
    private static final int MAX_KEPT_BYTES = 128;
    private static final int MAX_STEPS = 8 * MAX_KEPT_BYTES + 2 * 96;
    /** Metrics differ by at most 12·510 and grow by at most 510 a step, so 16 bits last for more steps than this. */
    private static final int STEPS_BETWEEN_RESETS = 48;

    /** Firm zeros settle a window this fast, so a header is quicker in one window than in sixteen. */
    private static final int END_STEPS = 14;

    private final short[] windows = new short[MAX_STEPS * 2 * LANES];
    private final short[] decisions = new short[MAX_STEPS * Trellis.DECISION_WORDS * LANES];
    private final short[] branches = new short[4 * LANES];
    private final int[] paths = new int[LANES];
    private short[] metrics = new short[Trellis.STATES * LANES];
    private short[] next = new short[Trellis.STATES * LANES];

    /** @param soft A and B for each step, tail included, within ±{@link #MAX_SOFT}; positive means 0 */
    void decode(short[] soft, int bytes, int overlapSteps, byte[] data) {
        int rounds = ceilDiv(bytes, LANES * MAX_KEPT_BYTES);
        int keptBytes = ceilDiv(bytes, LANES * Math.max(1, rounds));
        if (8 * bytes + 2 * END_STEPS < 8 * keptBytes + 2 * overlapSteps) {
            decodeWindows(soft, bytes, bytes, END_STEPS, data);
        } else {
            decodeWindows(soft, bytes, keptBytes, overlapSteps, data);
        }
    }

    private void decodeWindows(short[] soft, int bytes, int keptBytes, int overlapSteps, byte[] data) {
        int steps = 8 * keptBytes + 2 * overlapSteps;
        for (int firstByte = 0; firstByte < bytes; firstByte += LANES * keptBytes) {
            for (int lane = 0; lane < LANES; lane++) {
                load(soft, 8 * bytes + Trellis.MEMORY, 8 * (firstByte + lane * keptBytes) - overlapSteps, steps, lane);
            }
            advance(steps);
            startFromBestStates();
            traceBack(steps - overlapSteps, steps);
            for (int n = keptBytes - 1; n >= 0; n--) {
                traceBack(overlapSteps + 8 * n, overlapSteps + 8 * n + 8);
                for (int lane = 0, at = firstByte + n; lane < LANES && at < bytes; lane++, at += keptBytes) {
                    data[at] = (byte) lastByte(paths[lane]);
                }
            }
        }
    }

    private void load(short[] soft, int codewordSteps, int firstStep, int steps, int lane) {
        int from = Math.min(steps, Math.max(0, -firstStep));
        int to = Math.max(from, Math.min(steps, codewordSteps - firstStep));
        for (int n = 0; n < 2 * from; n++) {
            windows[n * LANES + lane] = MAX_SOFT;
        }
        for (int n = 2 * from; n < 2 * to; n++) {
            windows[n * LANES + lane] = soft[2 * firstStep + n];
        }
        for (int n = 2 * to; n < 2 * steps; n++) {
            windows[n * LANES + lane] = MAX_SOFT;
        }
    }

    private void advance(int steps) {
        Arrays.fill(metrics, (short) 0);
        for (int step = 0; step < steps; step++) {
            Trellis.step(
                    windows,
                    2 * LANES * step,
                    branches,
                    metrics,
                    next,
                    decisions,
                    Trellis.DECISION_WORDS * LANES * step);
            short[] done = next;
            next = metrics;
            metrics = done;
            if (step % STEPS_BETWEEN_RESETS == STEPS_BETWEEN_RESETS - 1) {
                for (int n = metrics.length - 1; n >= 0; n--) {
                    metrics[n] -= metrics[n & (LANES - 1)];
                }
            }
        }
    }

    private void startFromBestStates() {
        for (int lane = 0; lane < LANES; lane++) {
            int best = Integer.MIN_VALUE;
            for (int state = 0; state < Trellis.STATES; state++) {
                best = Math.max(best, (metrics[state * LANES + lane] << Trellis.MEMORY) | state);
            }
            paths[lane] = best << (Integer.SIZE - Trellis.MEMORY);
        }
    }

    /** A path holds its state in its top six bits, and below them the later input bits that it has passed. */
    private void traceBack(int fromStep, int toStep) {
        for (int step = toStep - 1; step >= fromStep; step--) {
            int words = Trellis.DECISION_WORDS * LANES * step;
            for (int lane = 0; lane < LANES; lane++) {
                int path = paths[lane];
                int state = path >>> (Integer.SIZE - Trellis.MEMORY);
                int oldest = decisions[words + (state >> 4) * LANES + lane] >> (~state & 15);
                paths[lane] = (oldest << 31) | (path >>> 1);
            }
        }
    }

    private static int lastByte(int path) {
        return path >>> (Integer.SIZE - Trellis.MEMORY - 8);
    }

    private static int ceilDiv(int a, int b) {
        return (a + b - 1) / b;
    }
}
