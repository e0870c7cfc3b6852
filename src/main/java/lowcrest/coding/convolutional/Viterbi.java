package lowcrest.coding.convolutional;

import java.util.Arrays;
import lowcrest.coding.bits.Bits;

/**
 * Soft Viterbi decoding of one terminated codeword, cut into sixteen overlapping windows that run side by side in vector
 * lanes. A window's first overlap settles its metrics and its last lets the survivors merge; only the part between is
 * kept. Beyond the codeword's ends the windows are fed firm zeros, which is what the encoder held there.
 *
 * <p>It moves in strides of four steps, the length of the {@link Trellis}'s tags.
 */
public final class Viterbi {
    private static final int LANES = Trellis.LANES;
    private static final int METRICS = Trellis.METRICS;
    private static final int STRIDE = Trellis.TAG_BITS;
    private static final int MAX_KEPT_BYTES = 96;

    /** Firm zeros settle a window this fast, so a few bytes are quicker in one window than in sixteen. */
    private static final int END_STRIDES = 4;

    private static final long FIRM_ZEROS = Trellis.MAX_SOFT * Bits.LOWEST;

    private final int overlapStrides;
    private final short[] windows;

    /** The metrics halfway through a stride, those before the first stride, and then those after each. */
    private final short[] metrics;

    private final short[] branches = new short[Trellis.BRANCHES];
    private final int[] paths = new int[LANES];

    public Viterbi(int maxBytes, int overlapSteps) {
        overlapStrides = ceilDiv(overlapSteps, STRIDE);
        int maxStrides = 2 * Math.min(MAX_KEPT_BYTES, ceilDiv(maxBytes, LANES)) + 2 * overlapStrides;
        windows = new short[maxStrides * STRIDE * LANES];
        metrics = new short[(2 + maxStrides) * METRICS];
    }

    /**
     * Decodes A and B for each step, tail included, within ±{@link Trellis#MAX_SOFT}; positive means 0.
     *
     * @param soft with room for two more steps, which are overwritten
     */
    public void decode(byte[] soft, int bytes, byte[] data) {
        if (bytes <= LANES && readUnharmed(soft, bytes, data)) {
            return;
        }
        Arrays.fill(soft, 2 * (8 * bytes + Trellis.MEMORY), 16 * (bytes + 1), (byte) Trellis.MAX_SOFT);
        int rounds = ceilDiv(bytes, LANES * MAX_KEPT_BYTES);
        int keptBytes = ceilDiv(bytes, LANES * Math.max(1, rounds));
        if (bytes + END_STRIDES < keptBytes + overlapStrides) {
            decodeWindows(soft, bytes, bytes, END_STRIDES, data);
        } else {
            decodeWindows(soft, bytes, keptBytes, overlapStrides, data);
        }
    }

    /**
     * A header is mostly overlap, and mostly arrives without an error. If the soft bits' signs are a codeword, no
     * other path can do better; then this writes its bytes, and returns true.
     */
    private static boolean readUnharmed(byte[] soft, int bytes, byte[] data) {
        int register = 0;
        for (int step = 0; step < 8 * bytes + Trellis.MEMORY; step++) {
            int a = soft[2 * step];
            int b = soft[2 * step + 1];
            int change = Trellis.outputs(register << 1) ^ (((a >>> 31) << 1) | (b >>> 31));
            // A one flips both outputs.
            if (a * b == 0 || (change != 0 && (change != 3 || step >= 8 * bytes))) {
                return false;
            }
            register = (register << 1) | (change & 1);
            if (step % 8 == 7) {
                data[step / 8] = (byte) register;
            }
        }
        return true;
    }

    private void decodeWindows(byte[] soft, int bytes, int keptBytes, int overlap, byte[] data) {
        int strides = 2 * keptBytes + 2 * overlap;
        for (int firstByte = 0; firstByte < bytes; firstByte += LANES * keptBytes) {
            for (int stride = 0; stride < strides; stride++) {
                load(soft, 2 * (bytes + 1), 2 * firstByte - overlap + stride, 2 * keptBytes, stride * STRIDE * LANES);
            }
            for (int stride = 0; stride < strides; stride++) {
                int at = stride * STRIDE * LANES;
                Trellis.twoSteps(windows, at, branches, metrics, after(stride - 1), 0, true);
                Trellis.twoSteps(windows, at + 2 * LANES, branches, metrics, 0, after(stride), false);
            }
            startFromBestStates(after(strides - 1));
            for (int stride = strides - 1; stride >= strides - overlap; stride--) {
                traceBack(after(stride));
            }
            for (int n = keptBytes - 1; n >= 0; n--) {
                traceBack(after(overlap + 2 * n + 1));
                traceBack(after(overlap + 2 * n));
                for (int lane = 0, at = firstByte + n; lane < LANES && at < bytes; lane++, at += keptBytes) {
                    data[at] = (byte) (paths[lane] >>> (Integer.SIZE - Trellis.MEMORY - 8));
                }
            }
        }
    }

    /** One stride of every window, which start {@code spacing} strides apart. */
    private void load(byte[] soft, int codewordStrides, int first, int spacing, int at) {
        for (int lane = 0, stride = first; lane < LANES; lane++, stride += spacing) {
            long pairs = stride >= 0 && stride < codewordStrides ? Bits.eight(soft, 8 * stride) : FIRM_ZEROS;
            windows[at + lane] = (short) pairs;
            windows[at + LANES + lane] = (short) (pairs >> 16);
            windows[at + 2 * LANES + lane] = (short) (pairs >> 32);
            windows[at + 3 * LANES + lane] = (short) (pairs >> 48);
        }
    }

    private void startFromBestStates(int at) {
        for (int lane = 0; lane < LANES; lane++) {
            int best = Integer.MIN_VALUE;
            for (int state = 0; state < Trellis.STATES; state++) {
                best = Math.max(best, (metrics[at + state * LANES + lane] << Trellis.MEMORY) | state);
            }
            paths[lane] = best << (Integer.SIZE - Trellis.MEMORY);
        }
    }

    /** A path holds its state in its top six bits, and below them the later input bits that it has passed. */
    private void traceBack(int at) {
        for (int lane = 0; lane < LANES; lane++) {
            int path = paths[lane];
            int state = path >>> (Integer.SIZE - Trellis.MEMORY);
            paths[lane] = (metrics[at + state * LANES + lane] << (Integer.SIZE - STRIDE)) | (path >>> STRIDE);
        }
    }

    private static int after(int stride) {
        return (stride + 2) * METRICS;
    }

    private static int ceilDiv(int a, int b) {
        return (a + b - 1) / b;
    }
}
